const { spawnSync } = require('node:child_process');
const { readdirSync, rmSync, statSync } = require('node:fs');
const path = require('node:path');
const { build } = require('esbuild');
const { entryPoints } = require('./entry-points');

const root = path.join(__dirname, '..');
const inRoot = (...segments) => path.join(root, ...segments);

// The core is one file because Node spends more time finding and wrapping fifty small modules than running them.
const core = { source: 'src/core.ts', output: './dist/core.js' };
const bundles = [core, ...entryPoints];

/** Leaves an import of another bundle's source as a `require` of that bundle, so that its state exists once. */
function linkBundles(importer) {
  const outputs = new Map(bundles.map(({ source, output }) => [inRoot(source), output]));
  return {
    name: 'link-bundles',
    setup(esbuild) {
      esbuild.onResolve({ filter: /^\./ }, ({ path: specifier, resolveDir, kind }) => {
        if (kind === 'entry-point') return undefined;
        const target = path.resolve(resolveDir, specifier);
        const output = outputs.get(`${target}.ts`) ?? outputs.get(path.join(target, 'index.ts'));
        if (output === undefined) return undefined;
        return {
          path: `./${path.posix.relative(path.posix.dirname(importer.output), output)}`,
          external: true,
        };
      });
    },
  };
}

async function bundle({ source, output }) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [source],
    outfile: output,
    bundle: true,
    packages: 'external',
    // Also makes esbuild spell out the export names in the form that Node's ESM loader detects.
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    metafile: true,
    plugins: [linkBundles({ output })],
  });
  return Object.keys(metafile.inputs).map((input) => ({ input, output }));
}

function refuseCopies(placements) {
  const homes = new Map();
  for (const { input, output } of placements) {
    if (homes.has(input)) {
      throw new Error(
        `${input} is in both ${homes.get(input)} and ${output}; import it through ${core.source}`,
      );
    }
    homes.set(input, output);
  }
}

function emitDeclarations() {
  // Checking is the job of `npm run typecheck`; here it would only slow down every install from git.
  const flags = '--noEmit false --noCheck --declaration --emitDeclarationOnly --outDir dist/types'.split(' ');
  const { status } = spawnSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], {
    cwd: root,
    stdio: 'inherit',
  });
  if (status !== 0) throw new Error('tsc could not write the declarations');
}

function isStale() {
  const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const built = Math.min(...bundles.map(({ output }) => modified(inRoot(output))));
  const sources = readdirSync(inRoot('src'), { recursive: true }).map((file) => inRoot('src', file));
  return [...sources, inRoot('package.json'), inRoot('tsconfig.json'), __filename].some(
    (file) => modified(file) > built,
  );
}

async function main() {
  if (process.argv.includes('--if-stale') && !isStale()) return;
  rmSync(inRoot('dist'), { recursive: true, force: true });
  refuseCopies((await Promise.all(bundles.map(bundle))).flat());
  emitDeclarations();
}

main().catch((error) => {
  // Half a build would pass for an up-to-date one.
  rmSync(inRoot('dist'), { recursive: true, force: true });
  console.error(error.message);
  process.exitCode = 1;
});
