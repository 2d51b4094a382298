import { Config, Field, Nested, Optional, Switch, t, When } from 'classconf';
import { Database, loading, Server, Shop } from '../../sources/shop';

const tokens = (config: object) => Config.providers(config).map(({ provide }) => provide);

describe('Config.providers', () => {
  it('gives the instance and its sections at any depth, and no items of lists', () => {
    class App {
      @Nested(() => Shop) shop!: Shop;
    }
    const app = loading(App).load({ overrides: { shop: { servers: [{}] } } });
    expect(tokens(app)).toEqual([App, Shop, Database]);
    expect(Config.providers(app)[2]!.useValue).toBe(app.shop.db);
    expect(tokens(app.shop)).toEqual([Shop, Database]);
  });

  it('uses paths where two sections have one class', () => {
    class Pair {
      @Nested(() => Server) primary!: Server;
      @Nested(() => Server) replica!: Server;
    }
    expect(tokens(loading(Pair).load())).toEqual([Pair, 'primary', 'replica']);
  });

  it('leaves out sections that are absent or were turned into something else', () => {
    class Sparse {
      @Optional() @Nested(() => Server) proxy?: Server;
      @When(() => false) @Nested(() => Database) db?: Database;
      @Switch(Server, ({ host }) => host) address!: string;
    }
    expect(tokens(loading(Sparse).load())).toEqual([Sparse]);
  });

  it('gives the chosen class of a variant', () => {
    class Choice {
      @Field(t.variant('kind', { server: Server, db: Database })) target!: Server | Database;
    }
    expect(tokens(loading(Choice).load({ argv: ['--set', 'target.kind=db'] }))).toEqual([Choice, Database]);
  });

  it('refuses what no load returned', () => {
    expect(() => Config.providers(new Shop())).toThrow('that a load returned');
  });
});
