import type * as TypeScript from 'typescript';
import {
  addLinesAfter,
  indentAt,
  joinLines,
  lineBreakOf,
  lineStart,
  startsLine,
} from '../../formats/writing/lines';
import { splice, type Splice } from '../../formats/writing/splice';
import { doubleQuoted, singleQuoted } from '../../formats/writing/syntax';
import { groupBy } from '../../model/objects/group-by';
import { matchAt } from '../../model/text/match-at';
import type { Compiler } from '../compiler';
import type { Need } from '../finding';

/** The changes to a file's imports that some fixes need. */
export function importSplices(
  { ts }: Compiler,
  file: TypeScript.SourceFile,
  needs: readonly Need[],
): Splice[] {
  const { text } = file;
  const imports = file.statements.filter(ts.isImportDeclaration);
  const splices: Splice[] = [];
  const insert = (at: number, words: string): number => splices.push(splice(at, at, words));
  const dropType = (node: TypeScript.Node): number =>
    splices.push(
      splice(node.getStart(), node.getStart() + matchAt(/type\s*/y, text, node.getStart()).length),
    );

  const changed = new Map(
    needs.flatMap((need) => ('specifier' in need ? [[need.specifier, need.isType] as const] : [])),
  );
  for (const [list, specifiers] of groupBy(changed.keys(), ({ parent }) => parent)) {
    if (ts.isTypeOnlyImportDeclaration(list.parent)) {
      dropType(list.parent);
      for (const other of list.elements) if (!specifiers.includes(other)) insert(other.getStart(), 'type ');
    } else
      for (const specifier of specifiers) {
        if (changed.get(specifier)) insert(specifier.getStart(), 'type ');
        else dropType(specifier);
      }
  }

  const added = new Map(needs.flatMap((need) => ('module' in need ? [[need.local, need] as const] : [])));
  const lines: string[] = [];
  for (const [module, group] of groupBy(added.values(), (need) => need.module)) {
    const names = group.map(({ name, local }) => (name === local ? name : `${name} as ${local}`)).sort();
    const own = imports.find(
      ({ moduleSpecifier, importClause: clause }) =>
        (moduleSpecifier as TypeScript.StringLiteral).text === module &&
        clause?.namedBindings &&
        ts.isNamedImports(clause.namedBindings) &&
        clause.namedBindings.elements.length > 0 &&
        !ts.isTypeOnlyImportDeclaration(clause),
    );
    const last = (own?.importClause?.namedBindings as TypeScript.NamedImports | undefined)?.elements.at(-1);
    if (last === undefined) {
      const quoted = imports[0]?.moduleSpecifier.getText().startsWith('"')
        ? doubleQuoted(module)
        : singleQuoted(module);
      lines.push(
        `import { ${names.join(', ')} } from ${quoted}${imports[0]?.getText().endsWith(';') === false ? '' : ';'}`,
      );
    } else {
      // In the order of the alphabet. A last name on its own line keeps its comma and any comment after it.
      const at = last.getStart();
      const gap = startsLine(text, at) ? lineBreakOf(text) + indentAt(text, at) : ' ';
      const next = (name: string): TypeScript.ImportSpecifier | undefined =>
        last.parent.elements.find((one) => (one.propertyName ?? one.name).text > name);
      for (const name of names.toReversed()) {
        const follower = next(name);
        if (follower === undefined && gap === ' ') splices.unshift(splice(last.end, last.end, `, ${name}`));
        else
          splices.unshift(
            splice((follower ?? last).getStart(), (follower ?? last).getStart(), `${name},${gap}`),
          );
      }
    }
  }
  if (lines.length === 0) return splices;
  const last = imports.at(-1);
  if (last !== undefined) return [...splices, addLinesAfter(text, last.end, lines)];
  // Above the first statement and the comments that touch it, and below any directive.
  const first = file.statements.find(
    (one) => !ts.isExpressionStatement(one) || !ts.isStringLiteral(one.expression),
  );
  let start = first?.getStart() ?? 0;
  for (const { pos, end } of ts.getLeadingCommentRanges(text, first?.pos ?? 0)?.toReversed() ?? []) {
    if (/\n\s*\n/.test(text.slice(end, start)) || /^\/\/(?:\/| ?@ts-)/.test(text.slice(pos, end))) break;
    start = pos;
  }
  const at = lineStart(text, start);
  return [...splices, splice(at, at, joinLines(text, [...lines, '']))];
}
