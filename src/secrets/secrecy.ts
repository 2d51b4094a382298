import { isPlainObject, toData } from '../model/data';
import { defaultsLayer, lowestFirst, type Offer } from '../model/layer';
import { eachCell } from '../model/outcome';
import { foldKey } from '../model/path';
import { maskCredentials } from './credentials/mask';
import { declaresSecret, isDeclaredSecret } from './declared';
import { Passwords } from './credentials/passwords';
import { SecretTexts } from './scrub';
import { SecretValue } from './secret-value';
import { addSecretParts, addTexts, addTextsOf } from './texts';
import { isReadWhole, isReshaped, textsOffered, withParts, type Traced } from './traced';

const LONGEST_NAME = 64;
const NO_TEXTS = new SecretTexts(new Set());

/**
 * Decides what may be shown. A value is secret by the shape of its class, by where its input came from, or by what it
 * was made of; and so is all that lost at such a place.
 */
export class Secrecy {
  readonly #tainted = new Map<Traced, boolean>();
  #given: ReadonlySet<string> | undefined;
  #names: ReadonlySet<string> | undefined;
  readonly #holding = new Map<Traced, boolean>();
  readonly #within = new Map<Traced, SecretTexts>();
  readonly #passwords = new Map<Traced, Passwords>();
  readonly #split = new Map<Traced, Passwords>();
  #givenIndex: SecretTexts | undefined;

  constructor(
    private readonly root: Traced,
    private readonly variable: (name: string) => string | undefined,
  ) {}

  isSecret(cell: Traced): boolean {
    return cell.converted ? this.holdsSecret(cell) : this.#isTainted(cell);
  }

  holdsSecret(cell: Traced): boolean {
    if (cell.children === undefined) return this.#isTainted(cell);
    const holds =
      this.#holding.get(cell) ??
      (this.#isTainted(cell) || cell.children.some((child) => this.holdsSecret(child)));
    this.#holding.set(cell, holds);
    return holds;
  }

  /** Whether what a lower layer said for a cell may not be shown. */
  isLostSecret(cell: Traced, { node, layer }: Offer): boolean {
    if (this.holdsSecret(cell) || layer.facts.secret === true) return true;
    const texts = new Set<string>();
    addTexts(
      toData(node, ({ pieces, value }) => pieces ?? value),
      texts,
    );
    const given = this.givenTexts();
    return (
      addSecretParts(node, cell.shape, new Set()).size > 0 ||
      this.#passwordsAround(cell)?.areIn(toData(node)) === true ||
      [...texts].some((text) => given.has(text) && (node.kind !== 'scalar' || node.shared === true))
    );
  }

  /** The texts that any layer has at a secret place, used or not, and those that secret files and sources hold. */
  givenTexts(): ReadonlySet<string> {
    return (this.#given ??= this.#givenWithin(this.root));
  }

  #givenWithin(top: Traced): Set<string> {
    const texts = new Set<string>();
    eachCell(top, (cell) => {
      const offers = lowestFirst(cell.offer);
      if (cell.fetched !== undefined) addTexts(cell.fetched, texts);
      if (isDeclaredSecret(cell) || (cell.children === undefined && cell.secretInput))
        addTextsOf(cell, texts);
      // The tables of a section are those of its parent, but for its default.
      else
        for (const { node, layer } of offers)
          if (cell === top || layer === defaultsLayer) addSecretParts(node, cell.shape, texts);
      if (cell.form !== 'section')
        for (const { node, layer } of offers) if (layer.facts.secret === true) addTexts(toData(node), texts);
    });
    // `password: ${TOKEN}` makes a secret of that variable, even if it was never expanded.
    for (const text of [...texts]) {
      const name = /^\$\{(?:env:)?(\w+)(?:[-:?][^]*)?\}$/.exec(text)?.[1];
      if (name !== undefined) addTexts(this.variable(name), texts);
    }
    return texts;
  }

  /** Whether a text has the key or variable of a secret field in it, as when two lines of a file have run together. */
  runsIntoSecret(text: string): boolean {
    if (!/[:=]/.test(text)) return false;
    if (this.#names === undefined) {
      const names = (this.#names = new Set<string>());
      eachCell(this.root, ({ field, shape }) => {
        if (field && declaresSecret({ field, shape }))
          for (const name of [field.key, ...(field.env || [])]) names.add(foldKey(name));
      });
    }
    // A name is what stands before a separator; how far back it starts cannot be told, so each ending is tried.
    return text
      .split(/\s*[:=]/)
      .slice(0, -1)
      .some((before) => {
        const tail = foldKey(before.slice(-LONGEST_NAME));
        return Array.from(tail).some((_, start) => this.#names?.has(tail.slice(start)));
      });
  }

  /** Every secret text in and below a cell, also those that lost, and every password of a URL there. */
  secretsWithin(top: Traced): Set<string> {
    const texts = top === this.root ? new Set(this.givenTexts()) : this.#givenWithin(top);
    const others = new Set<string>();
    addTextsOf(top, others);
    const made: [Traced, Set<string>][] = [];
    eachCell(top, (cell) => {
      if (cell.form !== 'value') addTexts(textsOffered(cell), others);
      else if (cell.secret) made.push([cell, addTextsOf(cell, new Set())]);
      else addTextsOf(cell, others);
    });
    // `{ host: c.host, ssl: 'require', password: c.password }` makes a secret of neither the host nor the word.
    const shown = new Set<string>();
    eachCell(top, (cell) => cell.form === 'value' && !cell.secret && addTexts(cell.value, shown));
    for (const [{ field }, parts] of made) {
      const code = parts.size > 1 ? String(field?.derive ?? field?.switchTo ?? '') : '';
      for (const part of parts) if (!shown.has(part) && !code.includes(part)) texts.add(part);
    }
    for (const password of new Passwords([...texts, ...others]).all) texts.add(password);
    return texts;
  }

  /** The same, to scrub a message with. */
  textsWithin(top: Traced): SecretTexts {
    let found = this.#within.get(top);
    if (found === undefined) {
      const texts = this.secretsWithin(top);
      this.#within.set(top, (found = texts.size === 0 ? NO_TEXTS : new SecretTexts(texts)));
    }
    return found;
  }

  /** Those in what a cell was given, and in what became of that. */
  #passwordsIn(input: Traced): Passwords {
    let passwords = this.#passwords.get(input);
    if (passwords === undefined) {
      const texts = new Set<string>();
      for (const part of input.converted ? [input, ...withParts([input])] : withParts([input]))
        if (part.children === undefined) addTextsOf(part, texts);
        else for (const text of textsOffered(part)) texts.add(text);
      this.#passwords.set(input, (passwords = new Passwords(texts)));
    }
    return passwords;
  }

  /** Those in the text that the list or map of an item was split from. */
  #passwordsAround({ parent, form }: Traced): Passwords | undefined {
    if (form !== 'value' || parent === undefined || !('item' in parent.shape)) return undefined;
    let passwords = this.#split.get(parent);
    if (passwords === undefined) this.#split.set(parent, (passwords = new Passwords(textsOffered(parent))));
    return passwords.all.size === 0 ? undefined : passwords;
  }

  /** A conversion, or the splitting of text into items, may take a password out of its place. */
  #takesOwnPassword(cell: Traced): boolean {
    return (
      (isReshaped(cell) && this.#passwordsIn(cell).areIn(cell.value)) ||
      this.#passwordsAround(cell)?.areIn(cell.value ?? cell.written) === true
    );
  }

  /** A `@Transform` can read the environment through `obj`, and no read tells of that. */
  #takesVariable({ field, value }: Traced): boolean {
    if (field?.transform === undefined || typeof value !== 'string') return false;
    this.#givenIndex ??= new SecretTexts(this.givenTexts());
    return this.#givenIndex.scrub(value) !== maskCredentials(value);
  }

  #isTainted(cell: Traced): boolean {
    if (cell.secretInput || declaresSecret(cell)) return true;
    if (cell.parent !== undefined && this.#isTainted(cell.parent)) return true;
    const isSplit = this.#passwordsAround(cell) !== undefined;
    if (cell.reads === undefined && cell.pieces === undefined && !isSplit && !isReshaped(cell)) return false;
    let tainted = this.#tainted.get(cell);
    if (tainted === undefined) {
      // Ends the search if the cells read each other in a circle.
      this.#tainted.set(cell, false);
      tainted =
        cell.reads?.some(
          (input) =>
            (isReadWhole(input) ? this.holdsSecret(input) : this.isSecret(input)) ||
            this.#passwordsIn(input).areIn(cell.value),
        ) === true ||
        cell.pieces?.some((piece) => this.givenTexts().has(piece)) === true ||
        (isReshaped(cell) && holdsWrapper(cell.value)) ||
        this.#takesOwnPassword(cell) ||
        this.#takesVariable(cell);
      this.#tainted.set(cell, tainted);
    }
    return tainted;
  }
}

/** A conversion that gives a `SecretValue` says by that what its input is. */
function holdsWrapper(value: unknown, levels = 4): boolean {
  if (value instanceof SecretValue) return true;
  const isData = levels > 0 && (Array.isArray(value) || isPlainObject(value));
  return isData && Object.values(value).some((part) => holdsWrapper(part, levels - 1));
}
