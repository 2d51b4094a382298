// Installs the peers, and the library as users get it: from its tarball.
const { execSync } = require('node:child_process');
const { existsSync, mkdtempSync, readdirSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

const npm = (command, cwd) =>
  execSync(`npm ${command} --silent`, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });

for (const directory of [__dirname, join(__dirname, 'nest11')]) {
  if (!existsSync(join(directory, 'node_modules'))) npm('ci', directory);
}
const packed = mkdtempSync(join(tmpdir(), 'classconf-bench-'));
try {
  npm(`pack --pack-destination "${packed}"`, join(__dirname, '..'));
  npm(`install --no-save "${join(packed, readdirSync(packed)[0])}"`, __dirname);
} finally {
  rmSync(packed, { recursive: true });
}
