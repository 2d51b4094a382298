import { readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import { spliced } from '../../formats/writing/splice';
import { Analysis } from '../../lint/analysis';
import { sentenceOf, type Finding } from '../../lint/finding';
import { shortPath } from '../../model/issues/place';
import { printable } from '../../model/issues/printable';
import { CommandError, EXIT, fileError } from '../exit-codes';
import { operandsOf, takeFlags } from '../arguments/flags';
import type { Terminal } from '../output/terminal';
import { INSTALL_TYPESCRIPT, projectOf, TYPESCRIPT_FILE, type Project } from './project';
import { programsOf } from './ts-program';

const FLAGS = { '--fix': undefined, '--json': undefined, '--format': 'github|text' };
/** A fix can bring the next finding to light, as `@Env` does for a type. */
const MOST_PASSES = 5;

/** Checks the declared types of the classes in some files, or in all TypeScript files below some directories. */
export function lint(argv: readonly string[], terminal: Terminal): number {
  const flags = takeFlags(argv, FLAGS);
  const paths = operandsOf('lint', flags, 'lint [--fix] FILE…');
  terminal.chooseFormat(flags);
  const files = [...new Set(paths.flatMap(typeScriptFiles))];
  let [fixed, result] = [0, analyse(files)];
  for (let pass = 0; flags.given.has('--fix') && pass < MOST_PASSES; pass++) {
    const count = result.reduce((sum, one) => sum + applyFixes(one), 0);
    if (count === 0) break;
    [fixed, result] = [fixed + count, analyse(files)];
  }

  const cwd = process.cwd();
  const findings = result.flatMap(({ source, findings: all }) =>
    all.map((finding) => {
      const { line, character } = source.getLineAndCharacterOfPosition(finding.node.name.getStart());
      const { code, fix } = finding;
      return {
        file: source.fileName,
        line: line + 1,
        column: character + 1,
        code,
        message: sentenceOf(finding),
        fixable: fix !== undefined,
      };
    }),
  );
  const classes = result.reduce((sum, { analysis, source }) => sum + analysis.classesIn(source).length, 0);
  const isJson = flags.given.has('--json');
  if (isJson) terminal.json({ classes, fixed, findings });
  else {
    const count = (number: number, one: string, many = `${one}s`): string =>
      `${number} ${number === 1 ? one : many}`;
    const fixable = findings.filter((finding) => finding.fixable).length;
    const lines = findings.map(({ file, line, column, message }) =>
      printable(`${shortPath(file, cwd)}:${line}:${column} ${message}`),
    );
    const summary = `${count(findings.length, 'finding')} in ${count(classes, 'configuration class', 'configuration classes')}`;
    terminal.say(
      [
        ...lines,
        summary + (fixable > 0 ? `; --fix mends ${fixable}` : '') + (fixed > 0 ? `; ${fixed} mended` : ''),
      ].join('\n'),
    );
  }
  for (const { message, ...origin } of findings) terminal.annotate('error', message, origin, cwd, isJson);
  return findings.length > 0 ? EXIT.no : EXIT.ok;
}

function typeScriptFiles(path: string): string[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory()) {
    return readdirSync(path, { withFileTypes: true })
      .filter((entry) =>
        entry.isDirectory() ? !/^\.|^node_modules$/.test(entry.name) : TYPESCRIPT_FILE.test(entry.name),
      )
      .flatMap(({ name }) => typeScriptFiles(join(path, name)));
  }
  if (status?.isFile() && /\.([cm]?ts|tsx)$/.test(path)) return [realpathSync(path)];
  throw new CommandError(`${printable(path)} is not a TypeScript file or a directory`, EXIT.noInput);
}

interface Analysed {
  readonly analysis: Analysis;
  readonly source: TypeScript.SourceFile;
  readonly findings: readonly Finding[];
}

/** Each file in the whole of its project, since another file may be the one that loads its class. */
function analyse(files: readonly string[]): Analysed[] {
  const projects = new Map<Project, string[]>();
  for (const file of files) {
    const project = [...projects.keys()].find((one) => one.files.has(file)) ?? projectOf(file);
    if (project === undefined)
      throw new CommandError(`lint needs TypeScript 5 or 6: ${INSTALL_TYPESCRIPT}`, EXIT.noInput);
    // Types that it would have resolved would pass as `any`.
    if (project.fault !== undefined) throw new CommandError(printable(project.fault), EXIT.noInput);
    const same =
      [...projects.keys()].find(({ options }) => options.configFilePath === project.options.configFilePath) ??
      project;
    projects.set(same, [...(projects.get(same) ?? []), file]);
  }
  return [...projects].flatMap(([project, own]) => {
    const program = programsOf(project)([...project.files, ...own]);
    const analysis = new Analysis(project.ts, program);
    return own.flatMap((file) => {
      const source = program.getSourceFile(file);
      if (source === undefined) throw new CommandError(`${printable(file)} cannot be read`, EXIT.noInput);
      const fault = analysis.obstacle(source);
      if (fault !== undefined)
        throw new CommandError(printable(`${shortPath(file, process.cwd())}:${fault}`), EXIT.noInput);
      return { analysis, source, findings: analysis.findings(source) };
    });
  });
}

function applyFixes({ analysis, source, findings }: Analysed): number {
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  if (fixes.length === 0) return 0;
  const { fileName, text } = source;
  const bytes = readFileSync(fileName);
  // The compiler's text has no byte order mark.
  const mark = ['', '\ufeff'].find((start) => bytes.equals(Buffer.from(start + text)));
  if (mark === undefined)
    throw new CommandError(
      `${printable(fileName)} is not UTF-8, or has just changed; it is left as it is`,
      EXIT.cannotWrite,
    );
  try {
    writeFileSync(fileName, mark + spliced(text, analysis.splices(source, fixes)));
  } catch (error) {
    throw fileError(fileName, 'written', error, EXIT.cannotWrite);
  }
  return fixes.length;
}
