import { ConfigError } from '../../model/issues/config-error';
import type { Issue } from '../../model/issues/issue';
import type { Limits } from '../../model/limits/limits';
import type { ConfigNode, MapEntry } from '../../model/node';
import type { Origin } from '../../model/origin';
import { dotenvFormat } from '../dotenv/format';
import type { Format } from '../format';
import { iniFormat } from '../ini/format';
import { jsonFormat } from '../json/format';
import { refusal } from '../scanning/refusal';
import { tomlFormat } from '../toml/format';
import { yamlFormat } from '../yaml/format';
import { isEmpty } from './document-choice';
import { runFormat, type FormatRun } from './run-format';

export interface Reading {
  readonly format: Format;
  readonly documents: readonly ConfigNode[];
}

const NAME_THE_FORMAT = "name it with the option format, such as 'ini' or 'properties'";

/**
 * Reads text whose format nobody named. The lenient formats would accept a broken file of a strict one, so they
 * are taken only on evidence, and .properties, which accepts anything, never is.
 */
export function detectFormat(
  text: string,
  { limits, origin, hasVariable }: { limits: Limits; origin: Origin } & FormatRun,
  declined: readonly Format[],
): Reading {
  // Every format that is tried here is synchronous.
  const read = (format: Format): Reading => ({
    format,
    documents: runFormat(format, text, limits, origin, { hasVariable }) as readonly ConfigNode[],
  });
  // YAML would take a typing mistake in JSON for text.
  if (/^\s*(\{|\/[/*])/.test(text)) return read(jsonFormat);

  const failures: Issue[] = [];
  const tryRead = (format: Format): Reading | undefined => {
    try {
      return read(format);
    } catch (error) {
      const issue = error instanceof ConfigError ? error.issues[0] : undefined;
      if (issue?.code !== 'syntax' && issue?.code !== 'duplicate-key') throw error;
      failures.push(issue);
      return undefined;
    }
  };

  const variables = /^[ \t]*(export[ \t]+\w|[A-Z_][A-Z\d_]*[ \t]*=)/m.test(text)
    ? tryRead(dotenvFormat)
    : undefined;
  const toml = tryRead(tomlFormat);
  if (variables !== undefined && (/^export[ \t]/m.test(text) || entriesOf(variables).every(isVariable))) {
    if (toml === undefined || haveSameTexts(variables, toml)) return variables;
    const message = 'could be TOML or .env, which give it different values';
    throw refusal({ code: 'format', message, hint: "set the option format to 'toml' or 'env'" }, origin);
  }
  if (toml !== undefined) return toml;
  const mayBeToml = failures.some(({ code }) => code === 'duplicate-key');
  const yaml = tryRead(yamlFormat);
  if (yaml?.documents.every(isYamlSettings) === true) return yaml;
  const ini = !mayBeToml && isPlainIni(text) ? tryRead(iniFormat) : undefined;
  if (ini !== undefined) return ini;
  throw undetected(failures, declined, origin);
}

function entriesOf({ documents: [root] }: Reading): readonly MapEntry[] {
  return root?.kind === 'map' ? root.entries : [];
}

function isVariable({ key }: MapEntry): boolean {
  return /^[A-Z_][A-Z\d_]*$/.test(key);
}

function haveSameTexts(one: Reading, other: Reading): boolean {
  const texts = (reading: Reading): string =>
    JSON.stringify(entriesOf(reading).map(({ value }) => (value.kind === 'scalar' ? value.text : null)));
  return texts(one) === texts(other);
}

/** To YAML, `GREETING=dear: you` is a key with an equals sign in it, and `; note: old` one with a semicolon. */
function isYamlSettings(document: ConfigNode): boolean {
  return document.kind === 'map' ? !document.entries.some(({ key }) => /=|^;/.test(key)) : isEmpty(document);
}

/** True when no line could be a broken TOML list or string, or mean something else in .properties or .env. */
function isPlainIni(text: string): boolean {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !/^[#;]/.test(line));
  const isHeader = (line: string): boolean => /^\[[^[]/.test(line);
  const doubtful = lines.some(isHeader) ? /\\|["']#|=\s*([[{]|"""|''')/ : /[\\"'`]|\s[#;]|=\s*[[{]/;
  return lines.every((line) => isHeader(line) || (/^[^\s=:]+\s*=/.test(line) && !doubtful.test(line)));
}

/** The parser that got furthest is most likely the one that was meant. */
function undetected(failures: readonly Issue[], declined: readonly Format[], origin: Origin): ConfigError {
  const others = declined.map(({ title, name }) => `${title ?? name}, `).join('');
  const line = (issue: Issue): number => issue.origin?.line ?? 0;
  const column = (issue: Issue): number => issue.origin?.column ?? 0;
  const [furthest] = [...failures].sort((a, b) => line(b) - line(a) || column(b) - column(a));
  return refusal(
    {
      code: 'format',
      message: `is in no format that could be detected (tried ${others}JSON, TOML, YAML, .env and INI)${furthest === undefined ? '' : `; it ${furthest.message}`}`,
      hint: NAME_THE_FORMAT,
    },
    furthest?.origin ?? origin,
  );
}
