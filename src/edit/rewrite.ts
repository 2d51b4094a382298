import { editors } from '../formats/editors';
import { parseDocument, type DocumentOptions, type ParsedDocument } from '../formats/reading/document';
import { formatByFile } from '../formats/registry';
import { EditRefusal } from '../formats/writing/refusal';
import type { Attempt } from '../load/loader';
import { subtreeOf, type LoadOptions } from '../load/options';
import { ConfigError } from '../model/issues/config-error';
import type { LayerFacts } from '../model/layer';
import type { ConfigNode } from '../model/node';
import type { ClassSchema } from '../schema/field-tree';
import type { LoadContext } from '../sources/reading/load-context';
import { losesEncryption } from '../sources/encrypted/dotenvx';
import { isSops } from '../sources/encrypted/sops';
import { checkType, loadFile, problemsAt, refuseGap } from './check';
import { Draft } from './draft';
import { encodeLike } from './file/encoding';
import type { Replacement } from './file/replace';
import type { Wanted } from './planning/plan';
import { remainder } from './proof';
import type { Reading } from './reading';
import { subtreeStep, type Route } from './route';
import { refuseStandIns } from './stand-in';
import { VariableNaming } from './variables';

/** The class and the file of one edit. */
export interface EditedFile {
  readonly schema: ClassSchema;
  readonly options: LoadOptions;
  readonly loadContext: LoadContext;
  readonly file: string;
  readonly reading: DocumentOptions;
  /** Those of the layer that a load makes of it, if one does. */
  readonly facts: LayerFacts | undefined;
  readonly below: Reading['below'];
  readonly present: Reading['present'];
}

/** The file's bytes with a setting set, or removed if there is no value; `undefined` if they are so already. */
export async function rewrite(
  target: EditedFile,
  bytes: Buffer,
  route: Route,
  value: ConfigNode | undefined,
): Promise<Replacement | undefined> {
  const { schema, options, loadContext, file, reading, facts } = target;
  const expands = facts?.placeholders !== false;
  const { limits, profile, cwd, env } = loadContext;
  const refuse = (problems: ConfigError['issues']): void => {
    if (problems.length > 0) throw new ConfigError(problems, { subject: schema.name, cwd });
  };
  const verdict = value && (await checkType(schema, options, route, value));
  refuse(verdict?.problems ?? []);
  if (
    value !== undefined &&
    bytes.length === 0 &&
    reading.format === undefined &&
    !formatByFile(file, reading.formats)
  )
    throw new EditRefusal(
      'format',
      'has a name that does not tell its format',
      'name it with the option format',
      '',
    );

  const context = {
    origin: { source: 'file', file },
    limits,
    profile,
    isShared: facts?.source === 'dotenv',
    hasVariable: expands ? (name: string) => env[name] !== undefined : undefined,
  };
  // Here a document could not include files, so it would be refused for the wrong reason.
  const named = reading.format ?? formatByFile(file, reading.formats);
  if (typeof named === 'object' && !editors.has(named.name)) refuseFormat();
  const before = await parseDocument(bytes, reading, { ...context, screen: refuseSigned });
  const syntax = editors.get(before.format.name) ?? refuseFormat();
  const known = { ...reading, format: before.format };
  const parse = (content: string | Buffer, documents = reading.documents): ParsedDocument => {
    try {
      // The formats that can be edited are all synchronous.
      return parseDocument(content, { ...known, documents }, context) as ParsedDocument;
    } catch (error) {
      const limit =
        error instanceof ConfigError ? error.issues.find(({ code }) => code === 'limit') : undefined;
      throw limit
        ? new EditRefusal('limit', `would make a file that ${limit.message}`, limit.hint)
        : unproven(before);
    }
  };

  const naming = before.format.name === 'env' ? new VariableNaming(schema, options, file, facts) : undefined;
  const inFile = naming?.all(route) ?? [...subtreeOf(options).map(subtreeStep), ...route];
  const proven = (isCoarse: boolean): Buffer => {
    const draft = new Draft(before, syntax, parse, { expands, isCoarse });
    let wanted: readonly Wanted[] = [];
    if (value === undefined) {
      naming?.refuseWithinText(draft, route);
      draft.unset(inFile);
    } else wanted = naming?.set(draft, route, value) ?? draft.set([[inFile, value]]);

    const { text } = draft.document;
    const isSame = text === before.text;
    const written = isSame ? bytes : encodeLike(bytes, before.text, text, reading.encoding, limits);
    const after = isSame ? before : parse(written);
    const isProven =
      new Draft(after, syntax, parse, { expands, isCoarse }).has(wanted) &&
      (isSame ||
        remainder(parse(before.text, 'all'), [inFile]) ===
          remainder(parse(after.text, 'all'), [inFile], value === undefined));
    if (!isProven) throw unproven(before);
    return written;
  };
  const edited = value === undefined || value.kind === 'scalar' ? proven(false) : finestOf(proven);
  if (
    value !== undefined &&
    naming &&
    losesEncryption(before.text, parse(edited).text, verdict?.hasSecret === true)
  )
    throw new EditRefusal(
      'forbidden',
      'would stand as plain text in a file that dotenvx encrypts',
      'use dotenvx set',
    );

  const index = route.findLastIndex(({ segment }) => typeof segment === 'number');
  const loaded = (content: Buffer): Promise<Attempt> =>
    loadFile(schema, options, {
      ...known,
      file,
      bytes: content,
      source: naming === undefined || naming.isDedicated ? 'file' : 'dotenv',
      prefix: naming?.basePrefix,
      placeholders: expands,
      below: index < 0 ? [] : target.below,
    });
  if (value !== undefined) {
    await refuseStandIns(route, value, async () => [await target.present(), (await loaded(bytes)).root]);
    refuse(problemsAt(route, await loaded(edited)));
  } else if (index >= 0) refuseGap(route.slice(0, index), await loaded(bytes), await loaded(edited));
  return edited === bytes
    ? undefined
    : { bytes: edited, hasSecret: verdict?.hasSecret === true || facts?.secret === true };
}

function refuseSigned(text: string): void {
  if (isSops(text))
    throw new EditRefusal(
      'forbidden',
      'is encrypted by sops, and an edit would break its signature',
      'use sops set, or sops edit',
      '',
    );
}

/** Parts that depend on each other, as an anchor and its alias in one list do, can only be written anew together. */
function finestOf(attempt: (isCoarse: boolean) => Buffer): Buffer {
  try {
    return attempt(false);
  } catch (error) {
    if (!(error instanceof EditRefusal)) throw error;
    try {
      return attempt(true);
    } catch {
      throw error;
    }
  }
}

function unproven({ format, text }: ParsedDocument): EditRefusal {
  const hint = 'the file is as it was; edit it by hand';
  return format.name === 'yaml' && /[\s[,]\*\S/.test(text) && /\s&\S/.test(text)
    ? new EditRefusal(
        'conflict',
        'cannot be changed alone: other settings may share it through a YAML anchor',
        hint,
      )
    : new EditRefusal(
        'format',
        'cannot be written to this file so that it reads back and all else stays',
        hint,
      );
}

function refuseFormat(): never {
  throw new EditRefusal('format', 'is in a format that cannot be edited', undefined, '');
}
