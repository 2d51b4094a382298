import { outcomeOf } from '../../model/outcome';
import { formsOf } from './encodings';
import { Matcher } from './matcher';
import { REDACTED } from '../secret-value';

/** How many secrets that are no longer in force a live handle's redactor remembers. */
const MOST_REMEMBERED = 1000;

/** A live handle, as far as it matters here. */
interface Changing {
  readonly current: unknown;
  on(event: 'change', listener: () => unknown): () => void;
}

/** The secrets of an instance; or of a live handle, now and before. */
export class KnownSecrets {
  /** Stops following a live handle. */
  readonly close: () => void;
  readonly #current: () => unknown;
  #seen: unknown;
  /** The oldest first. */
  readonly #texts = new Set<string>();
  #matcher: Matcher | undefined;

  /** `spell` gives a form as it stands in what is searched. */
  constructor(
    config: object,
    private readonly spell: (form: string) => string = (form) => form,
  ) {
    const live = outcomeOf(config) === undefined ? (config as Changing) : undefined;
    this.#current = () => live?.current ?? config;
    this.#update();
    // A secret may come and go between two lines of the log.
    this.close = live?.on('change', () => this.#update()) ?? ((): void => undefined);
  }

  get matcher(): Matcher {
    // A listener that was added earlier may log the new secret before ours is called.
    this.#update();
    return (this.#matcher ??= new Matcher([...this.#texts].flatMap(formsOf).map(this.spell)));
  }

  redact(text: string): string {
    return withoutSpans(text, findSecrets(this.matcher, text).spans);
  }

  #update(): void {
    const config = this.#current();
    if (config === this.#seen) return;
    this.#seen = config;
    const texts = outcomeOf(config)?.secrets() ?? new Set<string>();
    for (const text of texts) {
      if (!this.#texts.delete(text)) this.#matcher = undefined;
      this.#texts.add(text);
    }
    for (const text of this.#texts)
      if (this.#texts.size > texts.size + MOST_REMEMBERED) this.#texts.delete(text);
  }
}

export type Span = [start: number, end: number];

/** Where a text has secrets, with those that overlap as one; and how much of its end may be the start of another. */
export function findSecrets(matcher: Matcher, text: string): { spans: Span[]; open: number } {
  const spans: Span[] = [];
  const open = matcher.scan(text, (from, end) => {
    // A PIN inside a time stamp is there by chance.
    if (
      isNumber(text, from, end) &&
      /\d\.?\||\|\.?\d/.test(`${text.slice(Math.max(0, from - 2), from)}|${text.slice(end, end + 2)}`)
    )
      return;
    let start = from;
    while ((spans.at(-1)?.[1] ?? -1) > start) start = Math.min(start, spans.pop()?.[0] ?? start);
    spans.push([start, end]);
  });
  return { spans, open };
}

/** The part of a text from `from` to `to`, without its secrets. */
export function withoutSpans(text: string, spans: readonly Span[], from = 0, to = text.length): string {
  let [result, at] = ['', from];
  let isItem: ((start: number) => boolean) | undefined;
  for (const [start, end] of spans) {
    if (end <= from || start >= to) continue;
    // A line of JSON stays JSON.
    const isNumeric = /^\d[\d,]*$/.test(text.slice(start, end));
    const around = isNumeric ? text.slice(Math.max(0, start - 3), start) + text.charAt(end) : '';
    const isValue =
      /^[^\\]":[,}]$/.test(around) ||
      (/[[,][,\]]$/.test(around) && (isItem ??= outsideJsonStrings(text))(start));
    result += text.slice(at, Math.max(at, start)) + (isValue ? `"${REDACTED}"` : REDACTED);
    at = end;
  }
  return result + text.slice(at, Math.max(at, to));
}

/** Tells of rising offsets whether they are in a line that starts as a JSON object, and not in one of its strings. */
function outsideJsonStrings(text: string): (offset: number) => boolean {
  let [at, isJson, isInString] = [0, text.startsWith('{"'), false];
  return (offset) => {
    for (; at < offset; at++) {
      if (text[at] === '\n') [isJson, isInString] = [text.startsWith('{"', at + 1), false];
      else if (text[at] === '"') isInString = !isInString;
      else if (text[at] === '\\' && isInString) at++;
    }
    return isJson && !isInString;
  };
}

function isNumber(text: string, start: number, end: number): boolean {
  return end - start <= 16 && /^\d+$/.test(text.slice(start, end));
}

export function redactorOf(config: object): (text: string) => string {
  const secrets = new KnownSecrets(config);
  return (text) => {
    if (typeof text !== 'string') throw new TypeError('A redactor takes text; give it the finished line');
    return secrets.redact(text);
  };
}
