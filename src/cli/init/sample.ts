import type { ParsedDocument } from '../../formats/reading/document';
import { groupBy } from '../../model/objects/group-by';
import { mapNode, type ConfigNode, type MapEntry, type ScalarNode } from '../../model/node';
import { foldKey, splitKey, upperSnake } from '../../model/path';
import { repeatsOf } from '../../model/text/separated-lines';
import { Comments } from './comments';
import { camelCase } from './names';

/** A file, with the path that it was given by. */
export interface ReadFile {
  readonly path: string;
  readonly document: ParsedDocument;
}

/** All that the files have at one place. The items of a list share one. */
export class Sample {
  readonly scalars: ScalarNode[] = [];
  readonly members = new Map<string, Sample>();
  item: Sample | undefined;
  /** How many values it was seen with, and how many of those were maps. */
  count = 0;
  tables = 0;
  comment: string | undefined;
  variable: string | undefined;

  /** `key` is as the first file spells it, and `above` is that of the map that holds it. */
  constructor(
    readonly key: string,
    readonly above = '',
  ) {}

  /** Keys that differ only in their spelling are one setting to a load. */
  member(key: string): Sample {
    const member = this.members.get(foldKey(key)) ?? new Sample(key, this.key);
    this.members.set(foldKey(key), member);
    return member;
  }
}

export function sampleOfFiles(files: readonly ReadFile[]): Sample {
  const root = new Sample('');
  const documents = files.map(({ document }) => document);
  for (const document of documents.filter((one) => !isEnv(one))) {
    const reader = new Reader(new Comments(document), /^(?:ini|properties)$/.test(document.format.name));
    for (const node of document.roots) reader.add(root, node);
  }
  for (const document of documents.filter(isEnv)) addVariables(root, document);
  return root;
}

export function isEnv({ format }: ParsedDocument): boolean {
  return format.name === 'env';
}

class Reader {
  /** In a flat format each value is text, and a dot in a key is a level. */
  constructor(
    private readonly comments: Comments,
    private readonly isFlat: boolean,
  ) {}

  add(sample: Sample, node: ConfigNode): void {
    sample.count++;
    if (node.kind === 'map') this.#addEntries(sample, node.entries);
    else if (node.kind === 'scalar' && node.earlier === undefined)
      sample.scalars.push(this.isFlat ? typed(node) : node);
    else {
      const item = (sample.item ??= new Sample(sample.key, sample.above));
      for (const one of node.kind === 'list' ? node.items : repeatsOf(node)) this.add(item, one);
    }
  }

  #addEntries(sample: Sample, entries: readonly MapEntry[]): void {
    sample.tables++;
    const seen = new Set<string>();
    for (const [key, group] of groupBy(entries, ({ key }) => (this.isFlat ? splitKey(key).head : key))) {
      // `a-b` beside `aB` are two keys, which only a map can hold.
      if (seen.has(foldKey(key))) sample.member(`${key}\0`).count++;
      seen.add(foldKey(key));
      const longer = group.filter((entry) => entry.key !== key);
      // `disk` beside `disk.level`: each is a setting of its own.
      const isWhole =
        longer.length === 0 || group.some((entry) => entry.key === key && entry.value.kind !== 'map');
      for (const entry of isWhole ? group : group.filter((one) => one.key === key)) {
        const member = sample.member(entry.key);
        member.comment ??= this.comments.of(entry);
        this.add(member, entry.value);
      }
      if (!isWhole) this.#addDotted(sample.member(key), longer);
    }
  }

  #addDotted(sample: Sample, entries: readonly MapEntry[]): void {
    const rests = entries.map((entry) => ({ ...entry, key: splitKey(entry.key).rest ?? '' }));
    if (!rests.every(({ key }) => /^\[\d+\]/.test(key))) {
      this.add(sample, mapNode(rests, -1));
      return;
    }
    sample.count++;
    const item = (sample.item ??= new Sample(sample.key, sample.above));
    for (const group of groupBy(rests, ({ key }) => splitKey(key).head).values()) {
      const whole = group.find(({ key }) => splitKey(key).rest === undefined);
      if (whole === undefined) this.#addDotted(item, group);
      else this.add(item, whole.value);
    }
  }
}

/** A variable goes to the setting that it is named after; or else into a section with those that start with its word. */
function addVariables(root: Sample, document: ParsedDocument): void {
  const comments = new Comments(document);
  const known = new Map<string, Sample>();
  const index = (sample: Sample, name: string): void => {
    if (sample.members.size === 0 && sample !== root) known.set(sample.variable ?? name, sample);
    for (const member of sample.members.values())
      index(member, [name || [], upperSnake(member.key)].flat().join('_'));
  };
  index(root, '');
  const entries = document.roots.flatMap((node) => node.entries);
  const sections = new Set(
    [...groupBy(entries, ({ key }) => key.split('_')[0])]
      .filter(([, group]) => group.length > 1 && group.every(({ key }) => /^[a-z\d]+_[a-z]/i.test(key)))
      .map(([word]) => word),
  );
  for (const entry of entries) {
    const { key, value } = entry;
    const [word = '', ...rest] = key.split('_');
    const hasSection = sections.has(word);
    const section = hasSection ? root.members.get(foldKey(word)) : undefined;
    const isFree = section === undefined || (section.scalars.length === 0 && section.item === undefined);
    const sample =
      known.get(key) ??
      (hasSection && isFree ? newMember(root.member(camelCase(word)), rest.join('_')) : newMember(root, key));
    sample.variable = key;
    sample.comment ??= comments.of(entry);
    sample.count++;
    // A list that a file has stays one.
    if (sample.item === undefined) sample.scalars.push(typed(value as ScalarNode));
  }
}

function newMember(section: Sample, name: string): Sample {
  section.tables ||= 1;
  section.count ||= 1;
  let key = camelCase(name);
  for (let number = 2; section.members.has(foldKey(key)); number++) key = `${camelCase(name)}${number}`;
  return section.member(key);
}

/** Only text that a number or a boolean would print as again is taken for one. */
function typed(node: ScalarNode): ScalarNode {
  const { value } = node;
  if (value === 'true' || value === 'false') return { ...node, value: value === 'true' };
  const isNumber =
    typeof value === 'string' && /^-?\d{1,15}(?:\.\d+)?$/.test(value) && String(Number(value)) === value;
  return isNumber ? { ...node, value: Number(value) } : node;
}
