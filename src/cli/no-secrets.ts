import type { Attempt, Loader } from '../load/loader';
import { isNotFetched } from '../load/references/answers';
import type { Issue } from '../model/issues/issue';
import { printable } from '../model/issues/printable';
import { eachCell } from '../model/outcome';
import { factsOf, type ClassSchema } from '../schema/field-tree';
import { isDeclaredSecret, isSecretType } from '../secrets/declared';
import { lacksPrivateKey } from '../sources/encrypted/dotenvx';
import { suggestsSecret } from './init/names';

/** A load in which what only a secret could mend is no problem. */
export interface Excused extends Attempt {
  /** What was not checked. */
  readonly passedOver?: readonly Issue[];
}

/** Loads without the sources that are secret and without references, and sets the problems of missing secrets aside. */
export async function attemptWithoutSecrets(loader: Loader, schema: ClassSchema): Promise<Excused> {
  const attempt = await loader.attempt(schema, {
    ...loader.newContext(true, schema),
    skips: ({ secret }) => secret === true,
  });
  const secrets = new Set<string>();
  const notText = new Set<string>();
  eachCell(attempt.root, (cell) => {
    // `NAME_FILE` makes a secret of any setting.
    if (isDeclaredSecret(cell) || isSecretType(cell.shape) || cell.offer?.node.secret === true)
      secrets.add(printable(cell.path));
    if (/^(?:number|int|port|boolean|duration|bytes)$/.test(factsOf(cell.shape)?.name ?? ''))
      notText.add(printable(cell.path));
  });
  const isMissing = (issue: Issue): boolean => {
    const { code, path, message } = issue;
    if (isNotFetched(issue) || lacksPrivateKey(issue)) return true;
    const variable = code === 'placeholder' ? /^needs \$\{(?:env:)?([^}]*)\}/.exec(message)?.[1] : undefined;
    if (variable !== undefined) return secrets.has(path) || (suggestsSecret(variable) && !notText.has(path));
    if (code === 'check') return demandedBy(issue).some((one) => secrets.has(one));
    return (
      secrets.has(path) && (code === 'required' || (code === 'source' && message.includes('does not exist')))
    );
  };
  const unread = attempt.fetched
    .filter(({ source, context }) => source.secret === true && context === undefined)
    .map(({ source }): Issue => ({
      code: 'source',
      path: '',
      message: 'is a secret source, and was not read',
      origin: { source: source.name },
    }));
  return {
    ...attempt,
    problems: attempt.problems.filter((issue) => !isMissing(issue)),
    passedOver: [...unread, ...attempt.problems.filter(isMissing)],
  };
}

/** The settings of which a ready-made `@Check` misses one. */
function demandedBy({ path, message }: Issue): string[] {
  if (/^is required (?:when|with)\b/.test(message)) return [path];
  const names = /^needs (?:at least|exactly) one of (.*), but none is set$/.exec(message)?.[1];
  return names?.split(/, | and /).map((name) => (path === '' ? name : `${path}.${name}`)) ?? [];
}
