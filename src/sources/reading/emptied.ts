import type { Layer } from '../../model/layer';
import type { ConfigNode } from '../../model/node';
import type { Details, SourceContext } from '../source';

/** For each live handle, known by its signal: how many settings each store or program gave, be it from a cache. */
const counts = new WeakMap<AbortSignal, WeakMap<object, number>>();
const answered = new WeakMap<AbortSignal, WeakSet<object>>();

/** For a source that `dependent` chose: what stands for each store or program that was ever chosen in its place. */
export type Place = Map<string | undefined, object>;

const places = new WeakMap<SourceContext, Place>();

/** A source that is made anew, as for another token, still answers for the store that the one before it read. */
export function readsInPlace(context: SourceContext, place: Place): SourceContext {
  places.set(context, place);
  return context;
}

/** What is remembered of a source is kept under this. `address` tells its store or program from others. */
export function identityOf(context: SourceContext, source: object, address: string | undefined): object {
  const place = places.get(context);
  if (place?.has(address) === false) place.set(address, {});
  return place?.get(address) ?? source;
}

/**
 * Fails a reload in which a store or program has lost all its settings at once, unless `reload()` asked for it.
 * `isBlank` is for an answer with nothing at all in it, which is not how the last key of a document is deleted.
 */
export function refuseEmptied(
  context: SourceContext,
  source: object,
  layers: readonly Layer[],
  { isBlank, isGone, ...place }: Details & { readonly isBlank: boolean; readonly isGone?: boolean },
): void {
  const known = countsOf(context);
  if (known === undefined) return;
  const count = layers.reduce((sum, layer) => sum + settingsIn(layer), 0);
  if (
    (isBlank || count === 0) &&
    (known.get(source) ?? 0) > (isBlank ? 0 : 1) &&
    context.keepsValues === true
  ) {
    const hint = 'if that is intended, call reload() or restart';
    context.fail(`${isGone ? 'does not exist' : 'is empty'}, and its last values stay in force`, {
      ...place,
      hint,
    });
  }
  context.whenValid(() => known.set(source, isBlank ? 0 : count));
}

/** Notes that a store or program has itself answered, whether or not the load turns out valid. */
export function noteAnswer({ signal }: SourceContext, source: object): void {
  if (signal !== undefined) answered.set(signal, (answered.get(signal) ?? new WeakSet()).add(source));
}

export function hasAnswered({ signal }: SourceContext, source: object): boolean {
  return signal !== undefined && answered.get(signal)?.has(source) === true;
}

/** Nothing but spaces, line ends and a byte order mark. */
export function isBlank(bytes: Uint8Array | undefined): boolean {
  return (
    bytes?.every(
      (byte) => byte <= 0x20 || byte === 0xef || byte === 0xbb || byte === 0xbf || byte >= 0xfe,
    ) !== false
  );
}

function countsOf({ signal }: SourceContext): WeakMap<object, number> | undefined {
  if (signal !== undefined && !counts.has(signal)) counts.set(signal, new WeakMap());
  return signal && counts.get(signal);
}

/** A document of variables has no tree until it meets a class. */
function settingsIn({ facts }: Layer): number {
  return typeof facts.root === 'object'
    ? valuesIn(facts.root)
    : (facts.text?.match(/^[^#\n=]+=/gm)?.length ?? 0);
}

function valuesIn(node: ConfigNode): number {
  if (node.kind === 'map') return node.entries.reduce((sum, { value }) => sum + valuesIn(value), 0);
  // All that is left of a YAML section is a key with no value.
  return node.kind === 'scalar' && node.value === null ? 0 : 1;
}
