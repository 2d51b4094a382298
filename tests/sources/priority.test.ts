import { file, text, values } from 'classconf';
import { loading, Shop, type Setting } from './shop';

const { load, issues } = loading(Shop);

describe('the default sources', () => {
  const steps: Setting<Shop>[] = [
    {},
    { files: { 'shop.yaml': 'port: 1' } },
    { files: { 'shop.yaml': 'port: 1', '.env': 'SHOP_PORT=2' } },
    { env: { SHOP_PORT: '3' } },
    { argv: ['--port', '4'] },
    { overrides: { port: 5 } },
  ];

  it('rise from files through .env and variables to flags, with overrides on top', () => {
    const ports = steps.map(
      (_, last) => load(steps.slice(0, last + 1).reduce((all, step) => ({ ...all, ...step }))).port,
    );
    expect(ports).toEqual([3000, 1, 2, 3, 4, 5]);
  });

  it('are all left out by an empty list', () => {
    const files = { 'shop.yaml': '[', '.env': '!' };
    expect(
      load({ files, env: { SHOP_PORT: 'x' }, argv: ['--port'], sources: [], overrides: { host: 'h' } }),
    ).toMatchObject({ port: 3000, host: 'h' });
  });
});

describe('priority', () => {
  it('leaves equal ones in their order, and the list as it was', () => {
    const sources = Object.freeze([
      values({ port: 1 }, { priority: 0.5 }),
      values({ port: 2 }, { priority: 0.5 }),
      values({ port: 3 }),
    ]);
    expect(load({ sources }).port).toBe(2);
  });

  it('never reaches above overrides or below defaults', () => {
    const sources = [
      values({ port: 1 }, { priority: Infinity, final: true }),
      values({ host: 'h' }, { priority: -Infinity }),
    ];
    expect(load({ sources, overrides: { port: 2 } }).port).toBe(2);
    expect(load({ sources: sources.slice(1) }).host).toBe('h');
  });

  it.each([NaN, 'high'])('cannot be %p', (priority) => {
    expect(issues({ sources: [values({}, { priority: priority as number })] })).toMatchObject([
      { code: 'option' },
    ]);
  });
});

describe('final', () => {
  const final = values({ port: 1 }, { final: true });

  it('hides what is below, and neither what is above nor the defaults', () => {
    expect(load({ sources: [values({ host: 'below' }), final, values({ debug: true })] })).toMatchObject({
      host: 'localhost',
      port: 1,
      debug: true,
    });
  });

  it('goes by priority', () => {
    expect(load({ sources: [final, values({ host: 'below' }, { priority: -1 })] }).host).toBe('localhost');
  });

  it('hides the problems of what is below', () => {
    expect(load({ sources: [file('gone.yaml'), text('[', 'yaml'), values({ prot: 1 }), final] }).port).toBe(
      1,
    );
  });

  it('hides nothing if its file is missing or has only comments', () => {
    const sources = [
      values({ port: 1 }),
      file('gone.yaml', { final: true, optional: true }),
      text('# none', 'yaml', { final: true }),
    ];
    expect(load({ sources }).port).toBe(1);
  });
});
