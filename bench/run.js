// Runs the packed library beside its peers, and prints the tables of docs/performance.md. `--quick` takes fewer rounds.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, rmSync, symlinkSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { contenders, peerNames } = require('./contenders');
const { deploy, workloadOf } = require('./workload');

const SIZES = [50, 500, 5000];
const [COLD_ROUNDS, REPEAT_ROUNDS] = process.argv.includes('--quick') ? [3, 1] : [21, 3];

const names = Object.keys(contenders);
const scratch = mkdtempSync(join(tmpdir(), 'classconf-bench-'));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const figure = (value) => (value < 100 ? value.toFixed(1) : Math.round(value).toLocaleString('en-US'));
const table = (rows) =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** For each contender, the median of each figure. They take turns, so that a slow moment falls on all alike. */
function measure(mode, who, size, rounds) {
  const cwd = join(scratch, String(size));
  const env = { PATH: process.env.PATH, HOME: cwd, ...deploy(workloadOf(size), cwd) };
  const once = (name) =>
    JSON.parse(
      execFileSync(process.execPath, [join(__dirname, 'measure.js'), mode, name, String(size)], {
        cwd,
        env,
        encoding: 'utf8',
      }),
    );
  const all = Array.from({ length: rounds }, () => who.map(once));
  const medians = (index) =>
    Object.keys(all[0][index]).map((key) => [key, median(all.map((round) => round[index][key]))]);
  return Object.fromEntries(who.map((name, index) => [name, Object.fromEntries(medians(index))]));
}

function report() {
  const cold = measure('cold', names, SIZES[0], COLD_ROUNDS);
  const repeats = SIZES.map((size) => measure('repeat', names, size, REPEAT_ROUNDS));
  const { classconf: reads } = measure('read', ['classconf'], SIZES[0], REPEAT_ROUNDS);
  const { classconf: steps } = measure('steps', ['classconf'], SIZES[0], COLD_ROUNDS);
  const ratio = (results, name) =>
    results[name].time / results[name.includes('TOML') ? 'TOML floor' : 'floor'].time;
  const cell = (results, name) => `${figure(results[name].time)} (${ratio(results, name).toFixed(1)}×)`;
  const ahead = peerNames.filter((name) => cold[name].time < cold.classconf.time).length;
  const target = (label, value, limit, unit) => [
    label,
    `at most ${limit}${unit}`,
    value.toFixed(2) + unit,
    value <= limit ? 'met' : 'missed',
  ];
  return [
    table([
      ['Measure', 'Target', 'classconf', 'Result'],
      target('Cold start, against the floor', ratio(cold, 'classconf'), 1.5, '×'),
      [
        'Cold start, among the peers',
        'first',
        `place ${ahead + 1} of ${peerNames.length + 1}`,
        ahead === 0 ? 'met' : 'missed',
      ],
      ...SIZES.map((size, index) =>
        target(
          `Repeat load, ${size.toLocaleString('en-US')} fields`,
          ratio(repeats[index], 'classconf'),
          index === 0 ? 2.5 : 1.5,
          '×',
        ),
      ),
      target('Reading a value, against a plain object', reads.time / reads.plain, 1.1, '×'),
      target('Memory over bare Node', cold.classconf.memory, 4, ' MB'),
    ]),
    table([
      [
        '',
        'Cold start, ms',
        'Memory, MB',
        ...SIZES.map((size) => `Repeat load of ${size.toLocaleString('en-US')}, µs`),
      ],
      ...names.map((name) => [
        name,
        cell(cold, name),
        cold[name].memory.toFixed(1),
        ...repeats.map((results) => cell(results, name)),
      ]),
    ]),
    table([
      ['Step of the cold start', 'ms'],
      ...Object.entries(steps).map(([label, time]) => [label, figure(time)]),
    ]),
  ].join('\n\n');
}

try {
  // `config` looks for its YAML parser from the working directory.
  symlinkSync(join(__dirname, 'node_modules'), join(scratch, 'node_modules'), 'junction');
  console.log(report());
} finally {
  rmSync(scratch, { recursive: true });
}
