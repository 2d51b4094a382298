import { Field, SecretValue, t, values } from 'classconf';
import { refusal, valueOf, variable } from './one-field';

class Server {
  @Field(String) host!: string;
  port = 80;
}

describe('t.list', () => {
  test.each([
    ['a, b', ['a', 'b']],
    ['a', ['a']],
    ['a,b,', ['a', 'b']],
    ['["a,b", " c"]', ['a,b', ' c']],
    ['[]', []],
    ['[::1]:80, [::2]:80', ['[::1]:80', '[::2]:80']],
  ])('reads the text %s', (written, value) =>
    expect(valueOf(t.list(String), variable(written))).toEqual(value),
  );

  test('splits at its own separator', () => {
    expect(valueOf(t.list(String, { separator: ':' }), variable('a,b:c'))).toEqual(['a,b', 'c']);
    expect(valueOf(t.list(t.list(Number), { separator: ';' }), variable('1,2;3'))).toEqual([[1, 2], [3]]);
  });

  test('takes a lone value as its one item', () => {
    expect(valueOf(t.list(Number), 'value: 80')).toEqual([80]);
  });

  test('reports each bad item at its index', () => {
    expect(refusal(t.list(t.int()), 'value: [x, 2, null]').split('\n')).toEqual([
      'value[0]: expected a whole number, got "x"',
      'value[2]: is required, but is null',
    ]);
  });

  test('refuses broken JSON and a map', () => {
    expect(refusal(t.list(String), variable("['a']"))).toContain('is not valid JSON');
    expect(refusal(t.list(String), 'value: { a: 1 }')).toBe('value: expected a list, got a map');
  });

  test('makes an instance of a class for each item', () => {
    const [server] = valueOf(t.list(Server), variable('[{ "host": "a" }]')) as Server[];
    expect(server).toBeInstanceOf(Server);
    expect(server).toEqual({ host: 'a', port: 80 });
    expect(refusal(t.list(Server), 'value: [{ port: 1 }]')).toBe('value[0].host: is required');
  });
});

describe('t.map', () => {
  test.each([
    ['a=1,b=2', { a: '1', b: '2' }],
    [' a = x=y , b= ', { a: 'x=y', b: '' }],
    ['{ "a": "1,2" }', { a: '1,2' }],
    ['{}', {}],
  ])('reads the text %s', (written, value) =>
    expect(valueOf(t.map(String), variable(written))).toEqual(value),
  );

  test('refuses text that has no pairs, a key twice, and a list', () => {
    expect(refusal(t.map(String), variable('a,b'))).toBe('value: expected a map, got text');
    expect(refusal(t.map(String), variable('a=1,a=2'))).toBe('value: has one key twice');
    expect(refusal(t.map(String), 'value: [a]')).toBe('value: expected a map, got a list');
  });

  test('never changes or splits a key', () => {
    const map = { 'X-Id': 1, x_id: 2, 'https://a.example/': 3, 'a[0]': 4, '': 5 };
    expect(valueOf(t.map(Number), `value: ${JSON.stringify(map)}`)).toEqual(map);
  });

  test('holds __proto__ as data', () => {
    const map = valueOf(t.map(t.map(Number)), variable('{ "__proto__": { "a": 1 } }')) as object;
    expect(Object.entries(map)).toEqual([['__proto__', { a: 1 }]]);
    expect('a' in map).toBe(false);
  });

  test('makes an instance of a class for each value', () => {
    const map = valueOf(t.map(Server), 'value: { a.example: { host: a } }') as Record<string, Server>;
    expect(map['a.example']).toBeInstanceOf(Server);
    expect(refusal(t.map(Server), 'value: { a.example: {} }')).toBe('value["a.example"].host: is required');
  });
});

describe('t.any', () => {
  test('keeps the types of the format, and guesses none from text', () => {
    expect(valueOf(t.any(), 'value: { a: [1, "1", null, true] }')).toEqual({ a: [1, '1', null, true] });
    expect(valueOf(t.any(), variable('80'))).toBe('80');
  });

  test('merges maps by key and replaces lists', () => {
    const layers = ['value: { a: { x: 1 }, b: [1] }', 'value: { a: { y: 2 }, b: [2] }'];
    expect(valueOf(t.any(), ...layers)).toEqual({ a: { x: 1, y: 2 }, b: [2] });
  });

  test('freezes a copy of what code gave', () => {
    const given = { a: [1] };
    expect(Object.isFrozen((valueOf(t.any(), values({ value: given })) as typeof given).a)).toBe(true);
    expect(Object.isFrozen(given.a)).toBe(false);
  });
});

describe('t.custom', () => {
  const version = t.custom((written) => {
    if (!/^\d+\.\d+$/.test(written)) throw new Error('needs the form 1.2');
    return written.split('.').map(Number);
  });

  test('gets a scalar as it was written', () => {
    expect(valueOf(version, 'value: 1.10')).toEqual([1, 10]);
  });

  test('gets a list or map as plain data', () => {
    expect(
      valueOf(
        t.custom((data: object) => Object.entries(data)),
        'value: { a: 1 }',
      ),
    ).toEqual([['a', 1]]);
  });

  test('refuses by throwing', () => {
    expect(refusal(version, variable('x'))).toBe('value: is not valid: needs the form 1.2');
  });
});

describe('t.secret', () => {
  test('wraps the converted value', () => {
    const secret = valueOf(t.secret(t.list(t.int())), variable('1,2'));
    expect(secret).toBeInstanceOf(SecretValue);
    expect((secret as SecretValue<number[]>).reveal()).toEqual([1, 2]);
  });

  test('wraps each item of a list', () => {
    const secrets = valueOf(t.list(t.secret()), variable('a,b')) as SecretValue[];
    expect(secrets.map((secret) => secret.reveal())).toEqual(['a', 'b']);
  });
});
