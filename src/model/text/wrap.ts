import { printable } from '../issues/printable';

/** The lines of a text, with nothing in them that a terminal or a parser would act on. */
export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) => printable(line.replaceAll('\t', ' ')).trimEnd());
}

/** Lines of at most `width` characters. A longer word stays whole. */
export function wrapped(text: string, width: number): string[] {
  return linesOf(text).flatMap((line) => {
    if (line.length <= width) return [line];
    const lines: string[] = [];
    for (const word of line.trim().split(' ')) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + word.length < width)
        lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines.map((part) => part.trimEnd());
  });
}
