// Preloaded into an application, to write down which packages it had loaded by the time it ended.
const { writeFileSync } = require('node:fs');

process.on('exit', () => {
  const names = Object.keys(require.cache).flatMap(
    (file) => /.*node_modules[\\/]([^\\/]+)/.exec(file)?.[1] ?? [],
  );
  writeFileSync(process.env.RECORD_PACKAGES_TO, JSON.stringify([...new Set(names)].sort()));
});
