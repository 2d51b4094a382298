const path = require('node:path');
const { build } = require('esbuild');
const { entryPoints } = require('./entry-points');

const root = path.join(__dirname, '..');
const inRoot = (...segments) => path.join(root, ...segments);

// The core is one file because Node spends more time finding and wrapping fifty small modules than running them.
const core = { source: 'src/core.ts', output: './dist/core.js' };
const live = { source: 'src/live/index.ts', output: './dist/live.js' };
const bundles = [core, live, ...entryPoints];
// It repeats the commands of classconf/cli, which hold no state, so that those need not be exported.
const program = { source: 'src/cli/bin.ts', output: './dist/bin.js' };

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

async function bundle({ source, output }, directory) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [source],
    outfile: path.join(directory, output),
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

/** Writes the JavaScript of the package into `dist` below a directory. */
async function buildInto(directory) {
  refuseCopies((await Promise.all(bundles.map((one) => bundle(one, directory)))).flat());
  await bundle(program, directory);
}

module.exports = { buildInto, bundles };
