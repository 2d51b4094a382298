import { dotenvFormat } from './dotenv';
import type { Format } from './format';
import { iniFormat } from './ini';
import { jsonFormat } from './json';
import { propertiesFormat } from './properties';
import { tomlFormat } from './toml';
import { yamlFormat } from './yaml';

export const builtInFormats: readonly Format[] = [
  tomlFormat,
  yamlFormat,
  jsonFormat,
  iniFormat,
  propertiesFormat,
  dotenvFormat,
];

/** `jsonc` and `json5` are other names for `json`. In every look-up, `extra` comes before the built-in formats. */
export function formatByName(name: string, extra: readonly Format[] = []): Format | undefined {
  const wanted = name === 'jsonc' || name === 'json5' ? 'json' : name;
  return (
    extra.find((format) => format.name === name) ?? builtInFormats.find((format) => format.name === wanted)
  );
}

/** The format that the name of a file, or the path of an address, stands for. */
export function formatByFile(file: string, extra: readonly Format[] = []): Format | undefined {
  const path = /^https?:\/\//i.test(file) ? file.replace(/[?#][^]*/, '') : file;
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1).toLowerCase();
  const matches = ({ extensions }: Format): boolean =>
    extensions?.some((extension) => name.endsWith(extension.toLowerCase())) === true;
  // `.env.json` is JSON, so the known extensions go first.
  return (
    extra.find(matches) ??
    builtInFormats.find(matches) ??
    (/^\.env[.-]|\.env\.(example|sample|template|dist|local)$/.test(name) ? dotenvFormat : undefined)
  );
}

/** The format of a `Content-Type`, which may have parameters or a suffix such as `+json`. */
export function formatByMediaType(mediaType: string, extra: readonly Format[] = []): Format | undefined {
  const type = mediaType.replace(/;[^]*/, '').trim().toLowerCase();
  const formats = [...extra, ...builtInFormats];
  const find = (wanted: string): Format | undefined =>
    formats.find(({ mediaTypes }) => mediaTypes?.some((known) => known.toLowerCase() === wanted));
  return (
    find(type) ??
    (type.includes('+') ? find(`application/${type.slice(type.lastIndexOf('+') + 1)}`) : undefined)
  );
}
