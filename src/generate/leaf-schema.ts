import type { Leaf } from '../core';
import { anyCasePattern } from './key-pattern';
import { leafDemands, type Demand } from './rules';
import { storedValue } from './stable-default';
import type { Schema } from './standard-json-schema';

const NUMBER_TEXT = '^\\s*[-+]?(?:0[xXoObB][\\da-fA-F_]+|[\\d_]*\\.?[\\d_]+\\.?(?:[eE][-+]?\\d+)?)\\s*$';
const DURATION_TEXT = '^\\s*(?:[pP][\\d.tTwWdDhHmMsS]+|(?:[\\d._]+\\s*[a-zA-Zµμ]+\\s*)+|0+)\\s*$';
const BYTES_TEXT = '^\\s*[\\d._]+\\s*(?:[kKmMgGtTpP](?:[iI]|[iI]?[bB])|[bB][a-zA-Z]*)?\\s*$';

const KEYWORDS: Readonly<Record<string, readonly string[]>> = {
  number: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf', 'enum'],
  string: ['minLength', 'maxLength', 'pattern', 'enum'],
  array: ['minItems', 'maxItems', 'uniqueItems'],
};

/** The keywords of these demands that mean something for a type. ajv's strict mode objects to the rest. */
export function keywordsFor(type: 'number' | 'string' | 'array', demands: readonly Demand[]): Schema {
  const all = demands.flatMap(({ keywords = {} }) => Object.entries(keywords));
  return Object.fromEntries(all.filter(([keyword]) => KEYWORDS[type]?.includes(keyword)));
}

/** The forms in which a file may write a leaf, the usual one first. */
export function leafForms(leaf: Leaf, rules: readonly Demand[]): Schema[] {
  const { facts } = leaf;
  const own = leafDemands(facts);
  const numeric = keywordsFor('number', [...own, ...rules]);
  switch (facts.name) {
    case 'port':
      return [{ type: 'integer', minimum: 0, maximum: 65535, ...numeric }, text(NUMBER_TEXT)];
    case 'int':
    case 'bigint':
      return [{ type: 'integer', ...numeric }, text(NUMBER_TEXT)];
    case 'number':
      return [{ type: 'number', ...numeric }, text(NUMBER_TEXT)];
    case 'bytes':
      return [{ type: 'integer', minimum: 0, ...numeric }, text(BYTES_TEXT)];
    case 'duration':
      return [
        text(DURATION_TEXT),
        ...(facts.unit ? [{ type: 'number', minimum: 0 }, text(NUMBER_TEXT)] : [{ const: 0 }]),
      ];
    case 'boolean':
      return [
        { type: 'boolean' },
        wordsInAnyCase(['true', 'false', 'yes', 'no', 'on', 'off', '1', '0']),
        { type: 'integer', minimum: 0, maximum: 1 },
      ];
    case 'enum':
      return choiceForms(leaf, facts.choices ?? []);
    case 'url': {
      const schemes = facts.protocols
        ?.map((protocol) => anyCasePattern(protocol.replace(/:$/, '')))
        .join('|');
      return [text(`^\\s*(?:${schemes ?? '[a-zA-Z][-+.a-zA-Z\\d]*'}):`)];
    }
    case 'email':
      return [text('@')];
    case 'ip':
      return [text(facts.version === 4 ? '^\\s*\\d+(?:\\.\\d+){3}\\s*$' : '[.:]')];
    case 'date':
      return [text('^\\s*\\d{4}')];
    case 'string':
    case 'path':
    case 'regexp': {
      // A path's rules are about the absolute path, and not what was written.
      const keywords = facts.name === 'string' ? keywordsFor('string', [...own, ...rules]) : {};
      // `version: 1.10` loads as the text that was written.
      return [
        { type: 'string', ...keywords },
        ...('enum' in keywords ? [] : [{ type: 'number' }, { type: 'boolean' }]),
      ];
    }
    default:
      return [{}];
  }
}

export function choiceForms(leaf: Leaf, choices: readonly (string | number)[]): Schema[] {
  const stored = choices.map((choice) => storedValue(leaf, String(choice)) as string | number);
  const texts = [...new Set([...choices, ...stored].map(String))];
  const unquoted = texts.flatMap((word): (number | boolean)[] =>
    /^(?:true|false)$/.test(word) ? [word === 'true'] : /^-?\d+(?:\.\d+)?$/.test(word) ? [Number(word)] : [],
  );
  const others = [...new Set(unquoted)].filter((value) => !choices.includes(value as number));
  return [
    { enum: [...new Set(choices)] },
    wordsInAnyCase(texts),
    ...(others.length > 0 ? [{ enum: others }] : []),
  ];
}

function wordsInAnyCase(words: readonly string[]): Schema {
  return text(`^\\s*(?:${words.map((word) => anyCasePattern(word)).join('|')})\\s*$`);
}

function text(pattern: string): Schema {
  return { type: 'string', pattern };
}
