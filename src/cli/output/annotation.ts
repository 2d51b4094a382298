import { isAbsolute, relative } from 'node:path';
import { printable } from '../../model/issues/printable';
import type { Origin } from '../../model/origin';

/** A workflow command of GitHub Actions. A file is named from the top of the repository. */
export function annotation(
  level: 'error' | 'warning',
  text: string,
  { file, line, column }: Partial<Origin>,
  top: string,
): string {
  const escaped = (value: string, pattern: RegExp): string => value.replace(pattern, encodeURIComponent);
  const path = file !== undefined && isAbsolute(file) ? relative(top, file).replaceAll('\\', '/') : undefined;
  const place = path === undefined ? {} : { file: escaped(printable(path), /[%:,]/g), line, col: column };
  const properties = Object.entries(place).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value}`,
  );
  return `::${level}${properties.length > 0 ? ' ' : ''}${properties.join()}::${escaped(withoutCommands(printable(text)), /%/g)}\n`;
}

/** The runner takes a line that starts with `::` for a command, and `##[` anywhere in one. */
export function withoutCommands(text: string): string {
  return text.replace(/^(\s*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');
}
