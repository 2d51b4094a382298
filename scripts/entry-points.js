const { exports: subpaths, name, typesVersions } = require('../package.json');

/**
 * The public entry points, as `exports` in package.json lists them. The `types` path tells the source file:
 * `./dist/types/edit/index.d.ts` is built from `src/edit/index.ts`.
 *
 * @type {{ specifier: string, source: string, output: string, isPortable: boolean }[]}
 */
const entryPoints = Object.entries(subpaths)
  .filter(([subpath]) => subpath !== './package.json')
  .map(([subpath, { types, browser, default: output }]) => {
    if (subpath !== '.' && typesVersions?.['*']?.[subpath.slice(2)]?.[0] !== types) {
      throw new Error(
        `package.json needs "typesVersions": { "*": { "${subpath.slice(2)}": ["${types}"] } }, ` +
          'because TypeScript ignores "exports" under node10 resolution',
      );
    }
    return {
      specifier: name + subpath.slice(1),
      source: types.replace(/^\.\/dist\/types\/(.+)\.d\.ts$/, 'src/$1.ts'),
      output,
      isPortable: browser !== undefined,
    };
  });

module.exports = { entryPoints };
