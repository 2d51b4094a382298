import { Config, ConfigError, values } from 'classconf';
import { Server, Shop } from '../../sources/shop';

const withPort = (port: number) => ({ sources: [values({ port })] });

afterEach(() => Config.singleton.reset());

describe('Config.singleton', () => {
  it('loads at first use, and gives that instance afterwards', () => {
    const first = Config.singleton(Shop, withPort(1));
    expect(Config.singleton(Shop, withPort(2))).toBe(first);
    expect(first.port).toBe(1);
  });

  it('is apart from plain loads and from subclasses', () => {
    class Branch extends Shop {}
    Config.singleton(Shop, withPort(1));
    expect([Config.load(Shop, withPort(2)).port, Config.singleton(Branch, withPort(3)).port]).toEqual([2, 3]);
  });

  it('does not remember a failure', () => {
    expect(() => Config.singleton(Shop, withPort(-1))).toThrow(ConfigError);
    expect(Config.singleton(Shop, withPort(1)).port).toBe(1);
  });

  it('can be set from an async load', async () => {
    const config = await Config.loadAsync(Shop, {
      sources: [{ name: 'vault', read: () => Promise.resolve({}) }],
    });
    Config.singleton.set(Shop, config);
    expect(Config.singleton(Shop)).toBe(config);
  });

  it('can be reset for one class or for all', () => {
    const ports = (port: number) => [
      Config.singleton(Shop, withPort(port)).port,
      Config.singleton(Server, withPort(port)).port,
    ];
    ports(1);
    Config.singleton.reset(Shop);
    expect(ports(2)).toEqual([2, 1]);
    Config.singleton.reset();
    expect(ports(3)).toEqual([3, 3]);
  });
});
