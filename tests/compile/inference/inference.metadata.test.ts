import { Type } from 'class-transformer';
import { Default, Env, Field, t } from 'classconf';
import { load, problems, variables } from '../../support/isolated-load';

test('the emitted type is the type', () => {
  class Db {
    size = 1;
  }
  class App {
    @Env('PORT') port!: number;
    @Field() name!: string;
    @Field() debug!: boolean;
    @Field() since!: Date;
    @Field() db!: Db;
  }
  expect(
    load(App, '{ name: 007, debug: no, since: 2025-03-04, db.size: 2 }', variables({ PORT: '80' })),
  ).toEqual({
    port: 80,
    name: '007',
    debug: false,
    since: new Date('2025-03-04'),
    db: { size: 2 },
  });
});

test('it beats the type of the default, and loses to an explicit one', () => {
  class App {
    @Default('80') port!: number;
    @Default('https://a.example') home!: URL;
    @Field(t.int()) @Default(1) size!: number;
  }
  expect(load(App)).toEqual({ port: 80, home: new URL('https://a.example'), size: 1 });
  expect(problems(App, 'size: 1.5')).toHaveLength(1);
});

test('a TypeScript enum takes its values', () => {
  enum Level {
    Low = 'low',
    High = 'high',
  }
  class App {
    @Field() level!: Level;
  }
  expect(load(App, 'level: high').level).toBe(Level.High);
});

test('an array needs the type of its items', () => {
  class App {
    @Field() hosts!: string[];
  }
  expect(() => load(App)).toThrow('add @Field(t.list(String))');
});

test('@Type on an array or a Map gives the type of the items', () => {
  class App {
    @Type(() => Number) ports!: number[];
    @Type(() => Number) weights!: Map<string, number>;
    @Type(() => Number) ids!: Set<number>;
  }
  expect(load(App, '{ ports: "1,2", weights: a=1, ids: "3" }')).toEqual({
    ports: [1, 2],
    weights: new Map([['a', 1]]),
    ids: new Set([3]),
  });
});
