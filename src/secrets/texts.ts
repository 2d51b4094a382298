import { builtInKind, isPlainObject, toData } from '../model/data';
import { lowestFirst } from '../model/layer';
import type { ConfigNode } from '../model/node';
import { splitKey } from '../model/path';
import { classesOf, inputShape, type Shape } from '../schema/field-tree';
import { fieldByDottedKey, fieldByName } from '../schema/find-field';
import { hasSecretPart } from './declared';
import { formsOf } from './search/encodings';
import { REDACTED, revealed } from './secret-value';
import type { Traced } from './traced';

const DEEPEST = 20;
/** A key this long is more likely a token than a name. */
const LONG_KEY = 20;
/** An instance may be a whole client, whose plain words and inner workings say nothing of a secret. */
const [LONG_MEMBER, INSTANCE_DEPTH] = [8, 2];
/** `util.inspect` shows no more of a buffer. */
const INSPECTED_BYTES = 50;
/** Each form of a secret costs memory in the search. */
const MOST_BYTES = 1023;

/** Adds all that was offered for a cell, and what became of it, as text. */
export function addTextsOf(cell: Traced, texts: Set<string>): Set<string> {
  for (const { node } of [...lowestFirst(cell.offer), ...(cell.winner ? [cell.winner] : [])])
    addWritten(node, texts);
  addTexts(cell.value, texts);
  return texts;
}

/** Adds the texts and numbers of a value. False if it also holds an object whose content is not known. */
export function addTexts(given: unknown, texts: Set<string>, shortestKey = LONG_KEY, depth = 0): boolean {
  const value = revealed(given);
  const kind = builtInKind(value);
  if (kind === 'String' || kind === 'Number' || kind === 'BigInt' || kind === 'URL') {
    const text = (value as string | number | bigint | URL).toString();
    if (text.trim() !== '') texts.add(text).add(text.trim());
    return true;
  }
  if (typeof value !== 'object' || value === null || kind === 'Date') return true;
  if (depth >= DEEPEST || !(kind === 'Array' || kind === 'Set' || kind === 'Map' || isPlainObject(value))) {
    addVisibleParts(value, texts, INSTANCE_DEPTH);
    return false;
  }
  let isKnown = true;
  for (const item of isPlainObject(value) ? Object.values(value) : (value as Set<unknown>).values())
    isKnown = addTexts(item, texts, shortestKey, depth + 1) && isKnown;
  const keys =
    kind === 'Map' ? (value as Map<unknown, unknown>).keys() : isPlainObject(value) ? Object.keys(value) : [];
  for (const key of keys) if (typeof key === 'string' && key.length >= shortestKey) texts.add(key);
  return isKnown;
}

/** What a logger would print of an instance or of bytes. No getter is run. */
function addVisibleParts(value: unknown, texts: Set<string>, levels: number): void {
  if (typeof value === 'string' && value.length >= LONG_MEMBER && /[^a-z.]/.test(value)) texts.add(value);
  else if (builtInKind(value) === 'Uint8Array') {
    const bytes = Array.from((value as Uint8Array).subarray(0, MOST_BYTES));
    const hex = bytes.map((byte) => byte.toString(16).padStart(2, '0'));
    const base64 = btoa(bytes.map((byte) => String.fromCharCode(byte)).join(''));
    if (bytes.length >= LONG_MEMBER)
      texts.add(bytes.join()).add(hex.join('')).add(hex.slice(0, INSPECTED_BYTES).join(' ')).add(base64);
  } else if (typeof value === 'object' && value !== null && levels > 0)
    for (const member of Object.values(Object.getOwnPropertyDescriptors(value)))
      if (member.enumerable === true) addVisibleParts(member.value, texts, levels - 1);
}

/** Whether `[redacted]` is in a value, also encoded. */
export function holdsStandIn(value: unknown): boolean {
  const texts = new Set<string>();
  addTexts(value, texts);
  const forms = formsOf(REDACTED);
  return [...texts].some((text) => forms.some((form) => text.includes(form)));
}

/**
 * Adds what a node has at the places that a shape calls secret, and what its source calls so. It needs no cells, so it
 * also finds what lost, and what is in a section that was never built.
 */
export function addSecretParts(node: ConfigNode, shape: Shape | undefined, texts: Set<string>): Set<string> {
  if (node.secret === true || shape?.kind === 'secret') addWritten(node, texts);
  else if (node.kind === 'scalar') {
    // Text for a whole section or list, such as JSON in a variable, or an instance from code.
    if (shape !== undefined && hasSecretPart(shape)) addUnparsed(node.value, shape, texts);
  } else if (node.kind === 'list') {
    for (const item of node.items) addSecretParts(item, shape && 'item' in shape ? shape.item : shape, texts);
  } else {
    for (const { key, value } of node.entries)
      for (const place of placesOf(key, shape)) {
        if (place === 'secret') addWritten(value, texts);
        else addSecretParts(value, place, texts);
      }
  }
  return texts;
}

/** What a key, which may be dotted, leads to. The cases of a variant may each have a field for it. */
function placesOf(key: string, outer: Shape | undefined): (Shape | 'secret' | undefined)[] {
  if (outer === undefined || outer.kind === 'leaf') return [undefined];
  if (outer.kind === 'secret') return ['secret'];
  if ('item' in outer) {
    const { rest } = splitKey(key);
    return rest === undefined ? [outer.item] : [outer.item, ...placesOf(rest, outer.item)];
  }
  const places = classesOf(outer).flatMap((schema) => {
    const whole = fieldByName(schema, key);
    const { field, rest } = whole ? { field: whole } : (fieldByDottedKey(schema, key, fieldByName) ?? {});
    if (field === undefined) return [];
    return field.secret
      ? ['secret' as const]
      : rest === undefined
        ? [field.shape]
        : placesOf(rest, field.shape);
  });
  return places.length === 0 ? [undefined] : places;
}

function addUnparsed(
  given: unknown,
  shape: Shape | 'secret' | undefined,
  texts: Set<string>,
  depth = 0,
): void {
  if (shape === undefined || depth > DEEPEST) return;
  if (shape === 'secret' || shape.kind === 'secret') addTexts(given, texts);
  else if (typeof given === 'object' && given !== null) {
    for (const [key, part] of Object.entries(given))
      for (const place of placesOf(key, shape)) addUnparsed(part, place, texts, depth + 1);
  } else if (typeof given === 'string' && hasSecretPart(inputShape(shape))) {
    try {
      addUnparsed(JSON.parse(given.replace(/^(?!\s*[[{])/, '!')), shape, texts, depth + 1);
    } catch {
      // `a,b` or `name=a`; but not `${main}`, which copies a section.
      if (!/^\$\{[^}]*\}$/.test(given))
        addTexts([given, ...given.split(',').map((item) => item.replace(/^[^=]*=(?=[^=])/, ''))], texts);
    }
  }
}

function addWritten(node: ConfigNode, texts: Set<string>): void {
  addTexts(
    toData(node, ({ text, value, originals = [] }) => [text ?? value, ...originals]),
    texts,
  );
}
