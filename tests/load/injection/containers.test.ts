import 'reflect-metadata';
import { asClass, asValue, createContainer } from 'awilix';
import { Config, Nested } from 'classconf';
import { Container, inject as inversifyInject, injectable as inversifyInjectable } from 'inversify';
import { container as rootContainer, inject, injectable } from 'tsyringe';

class DatabaseConfig {
  host = 'localhost';
}

class ShopConfig {
  @Nested(() => DatabaseConfig) db!: DatabaseConfig;
}

class ClusterConfig {
  @Nested(() => DatabaseConfig) primary!: DatabaseConfig;
  @Nested(() => DatabaseConfig) replica!: DatabaseConfig;
}

const shop = Config.load(ShopConfig, { sources: [], overrides: { db: { host: 'db.example' } } });
const cluster = Config.load(ClusterConfig, { sources: [] });

describe('tsyringe', () => {
  function containerOf(config: object) {
    const container = rootContainer.createChildContainer();
    for (const { provide, useValue } of Config.providers(config)) container.register(provide, { useValue });
    return container;
  }

  it('injects the instance and a section by type', () => {
    @injectable()
    class Orders {
      constructor(
        readonly config: ShopConfig,
        readonly db: DatabaseConfig,
      ) {}
    }
    const orders = containerOf(shop).resolve(Orders);
    expect(orders.config).toBe(shop);
    expect(orders.db).toBe(shop.db);
  });

  it('injects by path where two sections have one class', () => {
    @injectable()
    class Reports {
      constructor(@inject('replica') readonly db: DatabaseConfig) {}
    }
    expect(containerOf(cluster).resolve(Reports).db).toBe(cluster.replica);
  });
});

describe('InversifyJS', () => {
  function containerOf(config: object) {
    const container = new Container();
    for (const { provide, useValue } of Config.providers(config))
      container.bind(provide).toConstantValue(useValue);
    return container;
  }

  it('injects the instance and a section by type', () => {
    @inversifyInjectable()
    class Orders {
      constructor(
        readonly config: ShopConfig,
        readonly db: DatabaseConfig,
      ) {}
    }
    const container = containerOf(shop);
    container.bind(Orders).toSelf();
    expect(container.get(Orders).config).toBe(shop);
    expect(container.get(Orders).db).toBe(shop.db);
  });

  it('injects by path where two sections have one class', () => {
    @inversifyInjectable()
    class Reports {
      constructor(@inversifyInject('replica') readonly db: DatabaseConfig) {}
    }
    const container = containerOf(cluster);
    container.bind(Reports).toSelf();
    expect(container.get(Reports).db).toBe(cluster.replica);
  });
});

describe('Awilix', () => {
  function containerOf(config: object) {
    const container = createContainer();
    for (const { name, useValue } of Config.providers(config)) container.register(name, asValue(useValue));
    return container;
  }

  it('injects the instance and a section by name', () => {
    class Orders {
      readonly given: object[];
      constructor({ config, dbConfig }: { config: ShopConfig; dbConfig: DatabaseConfig }) {
        this.given = [config, dbConfig];
      }
    }
    const { given } = containerOf(shop).build(asClass(Orders));
    expect(given[0]).toBe(shop);
    expect(given[1]).toBe(shop.db);
  });

  it('has a name for each section, at any depth and whatever its class', () => {
    class AppConfig {
      @Nested(() => ClusterConfig) cluster!: ClusterConfig;
    }
    const app = Config.load(AppConfig, { sources: [] });
    const container = containerOf(app);
    expect(Object.keys(container.registrations)).toEqual([
      'config',
      'clusterConfig',
      'clusterPrimaryConfig',
      'clusterReplicaConfig',
    ]);
    expect(container.resolve('clusterReplicaConfig')).toBe(app.cluster.replica);
  });
});
