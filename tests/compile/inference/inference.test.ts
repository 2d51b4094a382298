import { Default, Env, Field, t } from 'classconf';
import { load, problems, variables } from '../../support/isolated-load';

test('an initialiser makes a field, and gives its type and default', () => {
  class App {
    name = 'a';
    retries = 3;
    debug = false;
    since = new Date(0);
    match = /a/;
    ports = [80];
    grid = [[1], [2]];
    limits = { read: 1, write: 2 };
  }
  expect(load(App)).toEqual(new App());
  const given =
    '{ name: 1, retries: "4", debug: yes, since: 2025-03-04, match: b, ports: "1,2", grid: [["3"]], limits: read=5 }';
  expect(load(App, given)).toEqual({
    name: '1',
    retries: 4,
    debug: true,
    since: new Date('2025-03-04'),
    match: /b/,
    ports: [1, 2],
    grid: [[3]],
    limits: { read: 5, write: 2 },
  });
});

test('a default gives the type', () => {
  class App {
    @Default(3) retries!: number;
    @Default(['a']) hosts!: string[];
    @Default(new URL('https://a.example')) home!: URL;
  }
  const app = load(App, variables({ APP_RETRIES: '4', APP_HOSTS: '1,2', APP_HOME: 'https://b.example' }));
  expect([app.retries, app.hosts, app.home.host]).toEqual([4, ['1', '2'], 'b.example']);
});

test('a Set or a Map is loaded as a list or a map', () => {
  class App {
    ports = new Set([80]);
    @Default(new Map([['a', 1]])) weights!: Map<string, number>;
  }
  expect(load(App, '{ ports: "1,1,2", weights: b=2 }')).toEqual({
    ports: new Set([1, 2]),
    weights: new Map([
      ['a', 1],
      ['b', 2],
    ]),
  });
});

test('an instance of a class of plain values is a section, and that of a service is not', () => {
  class Db {
    size = 1;
  }
  class Logger {
    lines = ['started'];
    log(line: string): void {
      this.lines.push(line);
    }
  }
  class App {
    db = new Db();
    replicas = [new Db()];
  }
  class WithService {
    logger = new Logger();
  }
  expect(load(App, '{ db.size: 2, replicas: [{}, {}] }')).toEqual({
    db: { size: 2 },
    replicas: [{ size: 1 }, { size: 1 }],
  });
  expect(() => load(WithService)).toThrow('@Ignore() if logger is not a setting');
});

test('an explicit type beats the initialiser', () => {
  class App {
    @Field(t.duration()) timeout = 5;
  }
  expect(load(App, 'timeout: 1s').timeout).toBe(1000);
});

test('an overruled initialiser still tells the type', () => {
  class Base {
    port = 80;
    hosts = ['a'];
    @Default('81') admin = 0;
  }
  class Child extends Base {
    @Default((c: Child) => c.admin + 1) override port = 80;
    override hosts: string[] = [];
  }
  expect(load(Child)).toEqual({ port: 82, hosts: [], admin: 81 });
});

test('an initialiser is run anew for each load', () => {
  let count = 0;
  class App {
    serial = ++count;
  }
  expect(load(App).serial).toBeLessThan(load(App).serial);
});

test('functions, static and #private members are no fields', () => {
  class App {
    static instances = 0;
    readonly #factor = 2;
    size = 1;
    scaled = (): number => this.size * this.#factor;
  }
  expect(load(App, 'size: 2').scaled()).toBe(4);
  expect(problems(App, '{ scaled: 1, instances: 1 }')).toHaveLength(2);
});

test('a field whose type nothing tells is never taken for text', () => {
  class App {
    @Env('PORT') port!: number | string;
  }
  expect(() => load(App, variables({ PORT: '80' }))).toThrow(/App\.port has no known type\n +add @Field\(/);
});
