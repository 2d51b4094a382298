import { Arg, args, Config, Field, t, text } from 'classconf';
import { helpText } from 'classconf/generate';
import { host } from '../../../src/sources/host/host';

class App {
  @Arg({ short: 'p' }) port = 1;
  @Arg({ short: 'h' }) host = '';
  @Arg({ short: 'd' }) debug = true;
  @Arg.rest() files!: string[];
}
const load = (argv: string[], options: Parameters<typeof args>[0] = { singleDash: true }) =>
  Config.load(App, { sources: [args(options)], argv, warnings: 'error' });
afterEach(() => jest.restoreAllMocks());

describe('singleDash', () => {
  it.each([
    [['-port', '5', '-no-debug', '-host=a'], { port: 5, debug: false, host: 'a' }],
    [['-hostname', 'a'], { host: '' }],
    [['-p5', '--host', 'a', '-set', 'debug=false'], { port: 5, host: 'a', debug: false }],
    [['/port', '5', '-hots', 'a', '--', '-port', '6'], { port: 1, host: '', files: ['-port', '6'] }],
  ])('reads %j', (argv, expected) => expect(load(argv)).toMatchObject(expected));

  it('suggests a flag when strict', () => {
    expect(() => load(['-prot', '5'], { singleDash: true, strict: true })).toThrow('did you mean --port?');
  });

  it('takes a slash on Windows, but not in a value', () => {
    jest.spyOn(host, 'platform').mockReturnValue('win32');
    expect(load(['/PORT:5', '/host', '/port', '/no-debug', '/other'])).toMatchObject({
      port: 5,
      host: '/port',
      debug: false,
    });
    expect(load(['/p', '6']).port).toBe(6);
  });
});

describe('@Arg.rest()', () => {
  it('keeps each argument as it is, and is empty without any', () => {
    const rest = ['a,b', '', ' ', '--', '--port', '${HOME}', '[1]'];
    expect([load(['x', '--', ...rest], {}).files, load([], {}).files, load(['x'], {}).files]).toEqual([
      rest,
      [],
      [],
    ]);
  });

  it('converts items, and leaves a lower layer alone without any', () => {
    class Ports {
      @Arg.rest() @Field(t.list(t.port())) ports!: number[];
    }
    const ports = (...argv: string[]) =>
      Config.load(Ports, { sources: [text('ports: [1]', 'yaml'), args({ strict: true })], argv }).ports;
    expect([ports('--', '2', '3'), ports('--')]).toEqual([[2, 3], [1]]);
    expect(() => ports('--', '2', 'x')).toThrow(/ports\[1\].*\n.*--/);
  });

  it('is in the help', () => expect(helpText(App)).toContain('-- ARGUMENT…'));
});
