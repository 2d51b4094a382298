import { Config, Field, t, text } from 'classconf';
import { sexp } from 'classconf/formats';
import { itSurvivesDamage } from '../damaged';
import { describeFormatContract } from '../format-contract';
import { places, problem, values } from '../read-text';

describeFormatContract(sexp, {
  write: (entries) =>
    `(\n${entries.map(([key, value]) => `(${key} . ${JSON.stringify(value)})\n`).join('')})\n`,
  comment: '; note',
  broken: [
    '(\n(a . "HUNTER2))',
    '((a . 1\nHUNTER2))',
    '((a . 1)\nHUNTER2)',
    '(a 1)\n(b HUNTER2',
    '(a\n#HUNTER2)',
    "(a\n'HUNTER2)",
    '(a\n"\\HUNTER2")',
    '()\n#| #| HUNTER2 |#',
  ],
  duplicates: 'error',
  tokens: ['(', ')', '[', ']', '#(', ' . ', '"', '\\', ';', '#;', '#|', '|#', "'", '#t', '#x'],
});

itSurvivesDamage(
  sexp,
  '\'((a . "HUNTER2\\x41") #;(b 1) (c #(1 2.5) (1 y)) #| n |# (d (e . #t) [f . ((g HUNTER2))]))',
);

it.each([
  ['(v . 1)', 1],
  ["'((v 1))", 1],
  ['(v a "b" #f #nil #xff -1.5e3 +inf.0 1/2)', ['a', 'b', false, null, 255, -1500, Infinity, '1/2']],
  ['(v . (1 . (2 . ())))', [1, 2]],
  ['(v . #(1))', [1]],
  ['(v (1 2))', [[1, 2]]],
  [
    '(v ("a" "b") ("c" "d"))',
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
  ],
  ['(v ("a" . 1) ("b" 2 3))', { a: 1, b: [2, 3] }],
  ['(v (a 1))', { a: 1 }],
  ['(v ((a . 1)) ((a . 2)))', [{ a: 1 }, { a: 2 }]],
  ['(v #;#;1 (2) #| #| |# |# 3)', 3],
  ['(v "\\x41\\u00e9\\U01f680\\\n!")', 'Aé🚀!'],
])('reads %j', (written, value) => {
  expect(values(written, sexp)).toEqual({ v: value });
});

it('gives places', () => {
  expect(places('(db\n  (hosts a b))', sexp)).toEqual([
    'db 1:2 2:3',
    'db/hosts 2:4 2:10',
    'db/hosts/0 2:10',
    'db/hosts/1 2:12',
  ]);
});

it('lets a list field take one item, or none', () => {
  class App {
    @Field(t.list(String)) one!: string[];
    @Field(t.list(String)) none = ['a'];
    @Field(t.list(t.map(t.map(Number)))) maps!: Record<string, Record<string, number>>[];
  }
  const sources = [text('(one "a, b") (none) (maps ((a ((b . 1)))))', sexp)];
  expect(Config.load(App, { sources })).toEqual({ one: ['a, b'], none: [], maps: [{ a: { b: 1 } }] });
});

it('stops at the limits', () => {
  expect(problem('('.repeat(50_000), sexp).hint).toMatch('limits.depth');
  expect(problem('(#;'.repeat(50_000), sexp).hint).toMatch('limits.depth');
  expect(problem(`(a ${'1 '.repeat(100)}`, { format: sexp, limits: { nodes: 10 } }).hint).toMatch(
    'limits.nodes',
  );
});

it('gives a size that is written in hexadecimal', () => {
  class Cache {
    @Field(t.bytes()) size!: number;
  }
  expect(Config.load(Cache, { sources: [text('((size . #xff))', sexp)] }).size).toBe(255);
});

it('takes a string as the key of a map of maps', () => {
  const sources = [text('((servers ("web" (port . 1))))', sexp)];
  expect(Config.open({ sources }).all()).toEqual({ servers: { web: { port: 1 } } });
});
