import { credentialsIn, maskCredentials } from './mask';
import { formsOf } from '../search/encodings';
import { Matcher } from '../search/matcher';
import { REDACTED } from '../secret-value';
import { addTexts } from '../texts';

const FRAGMENT = 5;

/** The credentials inside some texts that are otherwise shown, such as the password of a URL. */
export class Passwords {
  readonly all = new Set<string>();
  /** What is shown of the texts that have one. */
  #shown = '';
  #giveaways: Matcher | undefined;

  constructor(texts: Iterable<string>) {
    for (const text of texts) {
      const found = credentialsIn(text);
      for (const { readings } of found) for (const reading of readings) if (reading) this.all.add(reading);
      if (found.length > 0) this.#shown += `${maskCredentials(text).toLowerCase()}\n`;
    }
  }

  /** A host name taken from a URL may be shown; its password may not, whole, in part or encoded, nor an object that might hold it. */
  areIn(value: unknown): boolean {
    if (this.all.size === 0) return false;
    const texts = new Set<string>();
    if (!addTexts(value, texts, 1)) return true;
    let isFound = [...texts].some((text) => this.all.has(text));
    this.#giveaways ??= this.#index();
    for (const text of texts)
      for (const part of maskCredentials(text).split(REDACTED))
        this.#giveaways.scan(part.toLowerCase(), () => (isFound = true));
    return isFound;
  }

  /** What is shown anyway gives nothing away, as where the user's name is the password too. */
  #index(): Matcher {
    const parts = new Set<string>();
    for (const password of this.all) {
      for (const form of [password, ...formsOf(password)]) parts.add(form.toLowerCase());
      // What is left of a URL that a list has split.
      if (password.includes(',')) parts.add(`:${password.replace(/,.*/s, '')}`.toLowerCase());
      for (let at = 0; at + FRAGMENT <= password.length; at++)
        parts.add(password.slice(at, at + FRAGMENT).toLowerCase());
    }
    const shown = new Set<string>();
    new Matcher(parts).scan(this.#shown, (start, end) => shown.add(this.#shown.slice(start, end)));
    const isShown = (part: string): boolean =>
      shown.has(part) || (part.length <= FRAGMENT && this.all.size < 100 && this.#shown.includes(part));
    return new Matcher([...parts].filter((part) => !isShown(part)));
  }
}
