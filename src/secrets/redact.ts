import { builtInKind, isPlainObject, setOwn } from '../model/data';
import { outcomeOf, type Outcome } from '../model/outcome';
import { maskCredentials } from './credentials/mask';
import { INSPECT, SecretValue, standIn } from './secret-value';

type Instance = Record<string, unknown>;

export interface Showing {
  /** Secrets are given as they are. */
  readonly reveal?: boolean;
  /** A section keeps its class, so that it prints under its name. */
  readonly classes?: boolean;
  /** A URL with a password stays a `URL`, for code that reads its parts. */
  readonly urls?: boolean;
}

/** A fresh copy of an outcome's value with each secret replaced. */
export function show(outcome: Outcome, showing: Showing = {}): unknown {
  if (outcome.form === 'value' && (outcome.failed || outcome.value === undefined)) return undefined;
  if (outcome.secret && showing.reveal !== true) return standIn();
  return outcome.form === 'value' ? showValue(outcome.value, showing) : showChildren(outcome, showing);
}

/** The same for a value that is not itself secret, but may hold sections, URLs and `SecretValue`s. */
export function showValue(
  value: unknown,
  showing: Showing = {},
  copies = new Map<unknown, unknown>(),
): unknown {
  const { reveal = false } = showing;
  if (typeof value === 'string') return reveal ? value : masked(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof SecretValue) return reveal ? showValue(value.reveal(), showing, copies) : standIn();
  const outcome = outcomeOf(value);
  if (outcome !== undefined) return showChildren(outcome, showing, value);
  if (copies.has(value)) return copies.get(value);
  const inner = (item: unknown): unknown => showValue(item, showing, copies);
  const kind = builtInKind(value);
  if (kind === 'URL') {
    const shown = inner((value as URL).href) as string;
    if (shown === (value as URL).href) return value;
    return showing.urls === true && URL.canParse(shown) ? urlShownAs(shown) : shown;
  }
  if (kind === 'Set' || kind === 'Map') {
    // One that holds itself is shown with the original in that place.
    copies.set(value, value);
    if (kind === 'Set') return new Set(Array.from(value as Set<unknown>, inner));
    return new Map(Array.from(value as Map<unknown, unknown>, ([key, item]) => [inner(key), inner(item)]));
  }
  if (!Array.isArray(value) && !isPlainObject(value)) return value;
  const copy = (Array.isArray(value) ? [] : {}) as Instance;
  copies.set(value, copy);
  if (Array.isArray(value)) value.forEach((item, index) => (copy[index] = inner(item)));
  else for (const [key, item] of Object.entries(value)) setOwn(copy, inner(key) as string, inner(item));
  return copy;
}

function showChildren({ form, children = [], value }: Outcome, showing: Showing, section?: object): unknown {
  if (form === 'list' && section === undefined) return children.map((child) => show(child, showing));
  const isSection = section !== undefined || form === 'section';
  const original = section ?? (value as object | undefined);
  const copy = (
    isSection && showing.classes && original ? Object.create(Object.getPrototypeOf(original) as object) : {}
  ) as Instance;
  for (const child of children) {
    if (isSection || child.value !== undefined)
      setOwn(copy, showValue(String(child.segment), showing) as string, show(child, showing));
  }
  return copy;
}

/** `URL` itself would encode the brackets of `[redacted]`. */
function urlShownAs(text: string): URL {
  const shown = { value: () => text };
  return Object.defineProperties(new URL(text), {
    href: { value: text },
    toString: shown,
    toJSON: shown,
    [INSPECT]: shown,
  });
}

function masked(text: string): string {
  const shown = maskCredentials(text);
  if (shown !== text) standIn();
  return shown;
}
