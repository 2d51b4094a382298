// Each table measures, and gives its Markdown and its rows for the table of targets.
const { contenders, peerNames, variantNames } = require('./contenders');
const { pausesByStep } = require('./gc-trace');
const { figure, table, verdict, whole } = require('./markdown');
const { median } = require('./median');
const { runRounds } = require('./rounds');

const SIZE = 50;
const REPEAT_LIMITS = [
  [SIZE, 2.5],
  [500, 1.5],
  [5000, 1.5],
];
// Two timings of the same loop differ by about this much.
const AS_PLAIN = 1.1;

const names = Object.keys(contenders);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** For each contender, the median of each figure that its processes gave. */
function medians(plan) {
  const ofRuns = (outputs) => {
    const runs = outputs.map((lines) => JSON.parse(lines.at(-1)));
    return Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]));
  };
  return Object.fromEntries(
    Object.entries(runRounds(plan)).map(([name, outputs]) => [name, ofRuns(outputs)]),
  );
}

const ratio = (results, name, key = 'time') =>
  results[name][key] / results[name.includes('TOML') ? 'TOML floor' : 'floor'][key];
const cell = (results, name, key = 'time') =>
  `${figure(results[name][key])} (${ratio(results, name, key).toFixed(1)}×)`;
const atMost = (label, limit, unit, valueOf) => [
  label,
  `at most ${limit}${unit}`,
  ...variantNames.map(valueOf).map((value) => `${value.toFixed(2)}${unit}, ${verdict(value <= limit)}`),
];

function cold({ scratch, rounds }) {
  const results = medians({ scratch, mode: 'cold', names, size: SIZE, rounds });
  const place = (name) => {
    const ahead = peerNames.filter((peer) => results[peer].time < results[name].time).length;
    return `${ahead + 1} of ${peerNames.length + 1}, ${verdict(ahead === 0)}`;
  };
  return {
    markdown: table(
      ['Cold start', 'Time, ms', 'Memory added, MB'],
      names.map((name) => [name, cell(results, name), cell(results, name, 'memory')]),
    ),
    targets: [
      atMost('Cold start, against the floor', 1.5, '×', (name) => ratio(results, name)),
      ['Cold start, place among the peers', 'first', ...variantNames.map(place)],
      atMost('Memory over bare Node', 4, ' MB', (name) => results[name].memory),
    ],
  };
}

function steps({ scratch, rounds }) {
  const plan = { scratch, mode: 'steps', names: ['classconf'], size: SIZE, rounds };
  const runs = runRounds({ ...plan, nodeFlags: ['--trace-gc'] }).classconf.map((lines) => {
    // A collection may still be traced after the result.
    const last = lines.findIndex((line) => line.startsWith('{'));
    return { times: JSON.parse(lines[last]), pauses: pausesByStep(lines.slice(0, last)) };
  });
  const row = (title, labels) => {
    const middle = (valueOf) => median(runs.map((run) => sum(labels.map((label) => valueOf(run, label)))));
    return [
      title,
      figure(middle(({ times }, label) => times[label])),
      middle(({ pauses }, label) => pauses[label].length),
      figure(middle(({ pauses }, label) => sum(pauses[label]))),
    ];
  };
  const labels = Object.keys(runs[0].times);
  const rows = labels.map((label) => row(label, [label]));
  // The last step is the second load, which is no part of a cold start.
  rows.splice(-1, 0, row('the whole cold start', labels.slice(0, -1)));
  return {
    markdown: table(["Step of classconf's cold start", 'ms', 'Garbage collections', 'ms in them'], rows),
    targets: [],
  };
}

function repeat({ scratch, rounds }) {
  const columns = REPEAT_LIMITS.map(([size, limit]) => ({
    fields: `${whole(size)} fields`,
    limit,
    results: medians({ scratch, mode: 'repeat', names, size, rounds }),
  }));
  return {
    markdown: table(
      ['Repeat load', ...columns.map(({ fields }) => `${fields}, µs`)],
      names.map((name) => [name, ...columns.map(({ results }) => cell(results, name))]),
    ),
    targets: columns.map(({ fields, limit, results }) =>
      atMost(`Repeat load, ${fields}`, limit, '×', (name) => ratio(results, name)),
    ),
  };
}

function read({ scratch, rounds }) {
  const results = medians({ scratch, mode: 'read', names: variantNames, size: SIZE, rounds });
  return {
    markdown: table(
      ['Reading a value', 'Instance, ns', 'Plain object, ns'],
      variantNames.map((name) => [name, results[name].time.toFixed(2), results[name].plain.toFixed(2)]),
    ),
    targets: [
      atMost('Reading a value, against a plain object', AS_PLAIN, '×', (name) => results[name].ratio),
    ],
  };
}

module.exports = { tables: { cold, steps, repeat, read } };
