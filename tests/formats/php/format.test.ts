import { Config, Field, Nested, t, text } from 'classconf';
import { phpSerialized } from 'classconf/formats';
import { itSurvivesDamage } from '../damaged';
import { describeFormatContract } from '../format-contract';
import { places, problem, scalars, values } from '../read-text';

const string = (value: string): string => `s:${Buffer.byteLength(value)}:"${value}";`;
const holding = (value: string): string => `a:1:{s:1:"v";${value}}`;

describeFormatContract(phpSerialized, {
  write: (entries) => `a:${entries.length}:{${entries.flat().map(string).join('')}}\n`,
  comment: '',
  broken: [
    '\na:1:{s:1:"a";s:6:"HUNTER2";}',
    '\na:1:{s:1:"a";i:HUNTER2;}',
    '\na:2:{s:1:"a";s:7:"HUNTER2";}',
    '\na:0:{s:7:"HUNTER2";}',
    '\nC:7:"HUNTER2":0:{}',
    'a:0:{}\nHUNTER2',
  ],
  duplicates: 'error',
  tokens: ['a:1:{', '}', 'i:0;', 's:1:"', '";', 'O:1:"A":1:{', 'R:1;', 'r:2;', 'N;', 'd:', 'b:', ';', '\\'],
});

itSurvivesDamage(
  phpSerialized,
  'a:3:{i:0;s:7:"HUNTER2";s:1:"o";O:1:"A":2:{s:4:"\0*\0p";d:1.5;s:1:"q";R:2;}i:5;r:3;}',
);

it.each([
  ['N;', null],
  ['b:0;', false],
  ['i:-9223372036854775808;', -9223372036854775808n],
  ['d:-INF;', -Infinity],
  ['d:1.0E+25;', 1e25],
  ['s:9:"é";}🚀";', 'é";}🚀'],
  ['E:11:"Suit:Hearts";', 'Hearts'],
  ['a:2:{i:0;i:5;i:1;i:6;}', [5, 6]],
  ['a:2:{i:1;i:5;i:0;i:6;}', { 1: 5, 0: 6 }],
  ['O:1:"A":2:{s:4:"\0*\0p";i:1;s:4:"\0A\0q";i:2;}', { p: 1, q: 2 }],
])('reads %j', (written, value) => {
  expect(values(Buffer.from(holding(written)), phpSerialized)).toEqual({ v: value });
});

it('refuses a length that counts characters', () => {
  expect(problem(holding('s:1:"é";'), phpSerialized)).toMatchObject({
    at: '1:16',
    message: expect.stringContaining('bytes'),
  });
});

it('gives places', () => {
  expect(places(holding('a:1:{i:0;b:1;}'), phpSerialized)).toEqual(['v 1:10 1:14', 'v/0 1:23']);
});

it('shares the secrecy of a value that is referred to', () => {
  expect(scalars('a:2:{s:1:"a";s:1:"x";s:1:"b";R:2;}', phpSerialized).b).toMatchObject({
    value: 'x',
    shared: true,
  });
});

it.each(['R:1;', 'r:2;', 'R:0;', 'R:9;'])('refuses the reference %s', (reference) => {
  expect(problem(holding(reference), phpSerialized).message).toMatch('a reference leads to nothing');
});

it('stops at the limits', () => {
  const doubling = Array.from({ length: 50 }, (_, n) => `i:${n + 1};a:2:{i:0;R:${n + 2};i:1;R:${n + 2};}`);
  expect(problem(`a:51:{i:0;N;${doubling.join('')}}`, phpSerialized).hint).toMatch('limits.nodes');
  expect(problem('a:1:{i:0;'.repeat(50_000), phpSerialized).hint).toMatch('limits.depth');
});

it('takes an empty array for a list or a section, and warns of no backslash', () => {
  class Db {
    size = 1;
  }
  class App {
    @Field(t.list(String)) hosts = ['a'];
    @Nested(() => Db) db!: Db;
    name = '';
    path = '';
  }
  const document = `a:4:{s:5:"hosts";a:0:{}s:2:"db";a:0:{}${['name', 'x', 'path', 'C:\\temp'].map(string).join('')}}`;
  expect(Config.load(App, { sources: [text(document, phpSerialized)], warnings: 'error' })).toEqual({
    hosts: [],
    db: { size: 1 },
    name: 'x',
    path: 'C:\\temp',
  });
});

it('takes an array with gaps for the whole list, or for a map', () => {
  class Listed {
    v = ['a', 'b', 'c'];
  }
  class Keyed {
    @Field(t.map(String)) v!: Record<string, string>;
  }
  const sources = [text(holding(`a:2:{i:0;${string('a')}i:2;${string('c')}}`), phpSerialized)];
  expect([Config.load(Listed, { sources }).v, Config.load(Keyed, { sources }).v]).toEqual([
    ['a', 'c'],
    { 0: 'a', 2: 'c' },
  ]);
});
