import { readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  command,
  Config,
  Default,
  dependent,
  discover,
  dotenv,
  Field,
  file,
  Merge,
  t,
  type Source,
} from 'classconf';
import { setValue, unsetValue } from 'classconf/edit';
import { catchConfigErrorAsync } from '../support/catch-config-error';
import { tempDirectory } from '../support/temp-directory';

class App {
  @Field(String) @Default('') word!: string;
  @Field(t.list(String)) @Merge('append') @Default(['d']) items!: string[];
}

function project(files: Record<string, string>, ...sources: Source[]) {
  const options = { name: 'app', cwd: tempDirectory(files), env: {}, argv: [], sources };
  return {
    ...options,
    set: (name: string, path: string, value: unknown) =>
      setValue(App, path, value, { ...options, file: name }),
    unset: (name: string, path: string) => unsetValue(App, path, { ...options, file: name }),
    load: () => Config.load(App, options),
    text: (name: string) => readFileSync(join(options.cwd, name), 'utf8'),
  };
}

describe('the options of the source that reads the file', () => {
  it.each(['a.yaml', 'a.toml', 'a.json', 'a.ini', 'a.properties', 'a.env'])(
    'placeholders, in %s',
    async (name) => {
      const { set, load } = project({}, file(name, { placeholders: false }));
      for (const word of ['a${b}', "it's $${b} $c"]) {
        await set(name, 'word', word);
        expect(load().word).toBe(word);
      }
    },
  );

  it('holds for a file that discover is yet to find, one that a setting chooses, and through a link', async () => {
    const found = project({}, discover({ directories: ['.'], placeholders: false }));
    await found.set('app.yaml', 'word', '${b}');
    expect(found.load().word).toBe('${b}');

    const chosen = project(
      { 'real.yaml': '' },
      dependent(() => file('link.yaml'), { placeholders: false }),
    );
    symlinkSync('real.yaml', join(chosen.cwd, 'link.yaml'));
    await chosen.set('real.yaml', 'word', '${b}');
    expect(chosen.load().word).toBe('${b}');
  });

  it('format, encoding and secret', async () => {
    const { set, load, cwd } = project(
      {},
      file('app.conf', { format: 'ini', encoding: 'latin1', secret: true }),
    );
    await set('app.conf', 'word', 'é');
    expect(readFileSync(join(cwd, 'app.conf'), 'latin1')).toBe('word = é\n');
    expect([load().word, statSync(join(cwd, 'app.conf')).mode & 0o777]).toEqual(['é', 0o600]);
  });

  it('documents', async () => {
    const { set, text } = project({ 'a.yaml': 'word: a\n---\nword: b\n' }, file('a.yaml', { documents: 0 }));
    await set('a.yaml', 'word', 'c');
    expect(text('a.yaml')).toBe('word: c\n---\nword: b\n');
  });

  it("the prefix of a .env, which may have other tools' lines", async () => {
    const { set, text } = project(
      { vars: 'source other.sh\n' },
      dotenv('one', { prefix: 'ONE' }),
      dotenv('vars', { prefix: 'TWO' }),
    );
    await set('vars', 'word', 'c');
    expect(text('vars')).toBe('source other.sh\nTWO_WORD=c\n');
  });

  it('starts no program to find that out', async () => {
    const { set, text } = project(
      { ran: 'no' },
      command(process.execPath, ['-e', 'fs.writeFileSync("ran", "yes")']),
      file('a.yaml'),
    );
    await set('a.yaml', 'word', 'c');
    expect(text('ran')).toBe('no');
  });
});

describe('an index into a list that is appended to', () => {
  const start = () =>
    project({ 'low.toml': 'items = ["l"]', 'a.yaml': 'items: [x, y]\n' }, file('low.toml'), file('a.yaml'));

  it('means the item that a load gives it', async () => {
    const { set, unset, load } = start();
    await set('a.yaml', 'items[2]', 'z');
    await set('a.yaml', 'items[4]', 'w');
    await unset('a.yaml', 'items[3]');
    await unset('a.yaml', 'items[0]');
    expect(load().items).toEqual(['d', 'l', 'z', 'w']);
  });

  it("is refused for another layer's item, and past the end", async () => {
    const { set } = start();
    expect((await catchConfigErrorAsync(set('a.yaml', 'items[1]', 'z'))).message).toContain(
      'from the index 2 on',
    );
    expect((await catchConfigErrorAsync(set('a.yaml', 'items[5]', 'z'))).message).toContain(
      'the next free one is 4',
    );
  });
});

it.each(['a.ini', 'a.properties', 'a.env'])(
  'refuses a list in t.any() that %s would give back as text',
  async (name) => {
    class Free {
      @Field(t.any()) extra!: unknown;
    }
    const { message } = await catchConfigErrorAsync(
      setValue(Free, 'extra', [1], { cwd: tempDirectory(), file: name }),
    );
    expect(message).toContain('would load as text');
  },
);

describe('an index', () => {
  class Tagged {
    tags = ['d'];
  }
  const refusal = async (edit: Promise<unknown>) => (await catchConfigErrorAsync(edit)).message;

  it('means an item of the list in a lower file', async () => {
    const cwd = tempDirectory({ 'low.yaml': 'tags: [a, b, c]' });
    const options = { cwd, sources: [file('low.yaml'), file('a.yaml')] };
    await setValue(Tagged, 'tags[2]', 'x', { ...options, file: 'a.yaml' });
    expect(Config.load(Tagged, options).tags).toEqual(['a', 'b', 'x']);
    expect(await refusal(setValue(Tagged, 'tags[5]', 'x', { ...options, file: 'a.yaml' }))).toContain(
      '3 items',
    );
  });

  it.each([
    ['.env', 'APP_TAGS_0=a\nAPP_TAGS_1=b\nAPP_TAGS_2=c\n', 'would leave a gap'],
    ['a.properties', 'tags[0]=a\ntags[1]=b\ntags[2]=c\n', 'would leave a gap'],
    ['.env', 'APP_TAGS=a,b\n', 'one piece of text'],
  ])('is not removed from %s with %j', async (name, content, message) => {
    const { cwd, text } = project({ [name]: content });
    expect(await refusal(unsetValue(Tagged, 'tags[1]', { name: 'app', cwd, file: name }))).toContain(message);
    expect(text(name)).toBe(content);
  });

  it.each([
    ['items: [a]\n', [command('false'), file('a.yaml')]],
    ['items: [a]\n---\nitems: [b]\n', [file('a.yaml', { documents: 'all' })]],
  ])('is refused where the items before it cannot be counted: %j', async (content, sources) => {
    const { set } = project({ 'a.yaml': content }, ...sources);
    expect(await refusal(set('a.yaml', 'items[1]', 'x'))).toContain('cannot be counted');
  });
});

it('keeps the digits of JSON text for a list of text', async () => {
  const { set, load } = project({}, file('a.yaml'));
  await set('a.yaml', 'items', '[1.10, 1e3]');
  expect(load().items).toEqual(['d', '1.10', '1e3']);
});
