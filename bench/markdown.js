const whole = (value) => Math.round(value).toLocaleString('en-US');
const figure = (value) => (value < 100 ? value.toFixed(1) : whole(value));
const verdict = (isMet) => (isMet ? 'met' : 'missed');
const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

module.exports = { figure, table, verdict, whole };
