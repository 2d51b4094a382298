import { Config, Env, Nested } from 'classconf';
import { z } from 'zod';
import { load, problems, variables } from '../support/isolated-load';

class Separated extends Array<string> {
  constructor(text: string, mark: string) {
    super();
    return text.split(mark).filter(Boolean);
  }
}

class SearchPath extends Separated {
  constructor(text: string) {
    super(text, ':');
    if (this.includes('..')) throw new Error('must not go up');
  }
}

class Plain extends Array<string> {}

@Config
class Queue {
  @Env('QUEUE_WORKERS', z.coerce.number().int().positive()) workers: number = 2;
  @Env('QUEUE_ROUTE', z.string().transform((route) => `/${route}`)) route: string = '/jobs';
}

@Config
class Kiln {
  @Env('KILN_QUIET') quiet: boolean = false;
  @Env('KILN_DIRS') dirs: SearchPath = ['/usr'];
  @Env('KILN_TAGS') tags: Plain = ['a'];
  @Nested queue!: Queue;
}

it('gives the initialisers as they are', () => {
  expect(load(Kiln)).toEqual({
    quiet: false,
    dirs: ['/usr'],
    tags: ['a'],
    queue: { workers: 2, route: '/jobs' },
  });
});

it('reads each variable by its emitted type or its schema', () => {
  const env = {
    KILN_QUIET: '1',
    KILN_DIRS: '/a,b:/c',
    KILN_TAGS: 'x,y',
    QUEUE_WORKERS: '4',
    QUEUE_ROUTE: 'work',
  };
  expect(load(Kiln, variables(env))).toEqual({
    quiet: true,
    dirs: ['/a,b', '/c'],
    tags: ['x', 'y'],
    queue: { workers: 4, route: '/work' },
  });
});

it("gives a list class empty text too, and takes a file's list as it is", () => {
  expect(load(Kiln, variables({ KILN_DIRS: '' })).dirs).toEqual([]);
  expect(load(Kiln, 'dirs: [/a, /b]').dirs).toEqual(['/a', '/b']);
});

it('splits at commas for a list class whose constructor only passes its arguments on', () => {
  class Names extends Array<string> {
    constructor(...names: string[]) {
      super();
      this.push(...names);
    }
  }
  class Team {
    @Env('NAMES') names: Names = ['x'];
  }
  expect(load(Team, variables({ NAMES: 'a,b' })).names).toEqual(['a', 'b']);
});

it("reports what a list class's constructor throws", () => {
  expect(problems(Kiln, variables({ KILN_DIRS: 'a:..' }))).toEqual(['dirs: is not valid: must not go up']);
});

it("keeps the methods of a list class, for its initialiser and for a file's list", () => {
  class Hosts extends Array<string> {
    constructor(text: string) {
      super();
      this.push(...text.split(','));
    }
    last() {
      return this.at(-1);
    }
  }
  class Pool {
    @Env('HOSTS') hosts: Hosts = new Hosts('a,b');
  }
  const loads = [load(Pool), load(Pool, variables({ HOSTS: 'c,d' })), load(Pool, 'hosts: [e, f]')];
  expect(loads.map(({ hosts }) => hosts.last())).toEqual(['b', 'd', 'f']);
  expect(loads[2]!.hosts.map((host) => host.toUpperCase())).toEqual(['E', 'F']);
  expect(JSON.stringify(loads[0])).toBe('{"hosts":["a","b"]}');
});
