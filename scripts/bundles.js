const { existsSync } = require('node:fs');
const path = require('node:path');
const { build } = require('esbuild');
const { entryPoints } = require('./entry-points');

const root = path.join(__dirname, '..');
const inRoot = (...segments) => path.join(root, ...segments);

// The core is one file because Node spends more time finding and wrapping fifty small modules than running them.
const core = { source: 'src/core.ts', output: './dist/core.js' };
// Parts that the core requires at their first use.
const lazyParts = [
  { source: 'src/live/index.ts', output: './dist/live.js' },
  { source: 'src/sources/processes/index.ts', output: './dist/processes.js' },
];
const bundles = [core, ...lazyParts, ...entryPoints];
const portable = [core, ...lazyParts, ...entryPoints.filter(({ isPortable }) => isPortable)];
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

/** For runtimes without Node's modules, `x.browser.ts` takes the place of `x.ts`. */
const browserFiles = {
  name: 'browser-files',
  setup(esbuild) {
    esbuild.onResolve({ filter: /^(\.|src\/)/ }, ({ path: specifier, resolveDir }) => {
      const twin = path.resolve(resolveDir, specifier).replace(/(\.ts)?$/, '.browser.ts');
      return existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

async function bundle({ source, output }, directory, forBrowsers = false) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [source],
    outfile: path.join(directory, forBrowsers ? output.replace('dist', 'dist/browser') : output),
    bundle: true,
    packages: 'external',
    // Also makes esbuild spell out the export names in the form that Node's ESM loader detects.
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // Less text is less to compile at each start. Names stay, for stack traces; and lines stay short, since Node
    // prints the line of an uncaught error.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 120,
    legalComments: 'inline',
    metafile: true,
    plugins: [linkBundles({ output }), ...(forBrowsers ? [browserFiles] : [])],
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
  await Promise.all([bundle(program, directory), ...portable.map((one) => bundle(one, directory, true))]);
}

module.exports = { buildInto, bundles };
