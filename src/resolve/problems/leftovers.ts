import type { Doubt } from '../../model/issues/issue';
import { factsOf } from '../../schema/field-tree';
import { revealed } from '../../secrets/secret-value';
import type { Cell, Problem } from '../cell';

export type Suspicion = Doubt & Pick<Problem, 'applies'>;

// The quotes of a Content Security Policy are part of its words.
const POLICY_WORD =
  /^'(self|none|script|strict-dynamic|report-sample|[a-z-]*unsafe-[a-z-]+|(nonce|sha\d+)-\S+)'$/;
const VERBATIM_HINT = 'to keep that, set the value in a file';

/** The other types drop the white space around their text. */
function keepsSpace(cell: Cell): boolean {
  return /^(string|path|regexp|any|custom|schema)$/.test(factsOf(cell.shape)?.name ?? '');
}

/** `docker --env-file` and cmd.exe keep quotes, and `echo` or a file with CRLF leaves a line end. */
export function leftovers(
  cell: Cell,
  text: string,
  isSecret: boolean,
  isPiece: boolean,
): Suspicion | undefined {
  const inner = text.trim();
  if (
    /^(?:"[^"]*"(?:,\s*"[^"]*")*|'[^']*'|'[[{][^]*[}\]]'|"[[{][^]*[}\]]")$/.test(inner) &&
    !POLICY_WORD.test(inner)
  )
    return {
      message: 'has quotes around it, which are part of the value',
      hint: `remove them where it is set; ${VERBATIM_HINT}`,
      // A type that refuses them says so itself.
      applies: () => !cell.problems?.some(({ code }) => code === 'type'),
    };
  // A key in PEM and a text of several lines end with a line end, and JSON is none the worse for one.
  if (!(isPiece || keepsSpace(cell)) || inner === '' || inner === text || /[\r\n]|^[[{]/.test(inner))
    return undefined;
  const what = /[\r\n]/.test(text) ? 'a line end' : isSecret ? 'a space' : undefined;
  return (
    what && {
      message: `has ${what} at its start or end, which is part of the value`,
      hint: `remove it where it is set; ${VERBATIM_HINT}`,
      applies() {
        const value = revealed(cell.value);
        return typeof value === 'string' ? /\s/.test(value) : !/^(number|boolean)$/.test(typeof value);
      },
    }
  );
}
