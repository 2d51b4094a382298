import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const checkout = join(__dirname, '..', '..');

export interface Block {
  readonly language: string;
  /** The line of the page on which the code starts. */
  readonly line: number;
  readonly code: string;
}

export interface Page {
  /** From the root of the checkout. */
  readonly file: string;
  readonly text: string;
  /** The text outside the blocks. */
  readonly prose: string;
  readonly blocks: readonly Block[];
}

const FENCED = /^( *)(`{3,}|~{3,})(.*)\n([^]*?)^\1\2$/gm;

export function readPage(file: string): Page {
  const text = readFileSync(join(checkout, file), 'utf8');
  const prose = text.replace(FENCED, '');
  if (/^[\s>]*(```|~~~)/m.test(prose)) throw new Error(`${file} has a fence that is quoted or never closed`);
  const blocks = [...text.matchAll(FENCED)].map((match) => ({
    language: match[3]!.trim(),
    line: text.slice(0, match.index).split('\n').length + 1,
    code: match[4]!,
  }));
  return { file, text, prose, blocks };
}

export const readme = readPage('README.md');

export const manual = readdirSync(join(checkout, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .sort()
  .map((name) => readPage(`docs/${name}`));
