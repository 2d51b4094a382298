const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { deploy, workloadOf } = require('./workload');

/** For each name, the lines that each of its processes printed. They take turns, so a slow moment falls on all alike. */
function runRounds({ scratch, mode, names, size, rounds, nodeFlags = [] }) {
  const cwd = join(scratch, String(size));
  const outputs = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names) {
      // Written anew for each process, since a repeat load changes the files.
      const env = { PATH: process.env.PATH, HOME: cwd, ...deploy(workloadOf(size), cwd) };
      const args = [...nodeFlags, join(__dirname, 'measure.js'), mode, name, String(size)];
      outputs[name].push(
        execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' }).trim().split('\n'),
      );
    }
  }
  return outputs;
}

module.exports = { runRounds };
