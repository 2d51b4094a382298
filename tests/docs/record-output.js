// Preloaded, so that an example runs unchanged: each console.log goes to descriptor 3, with its line.
const { writeSync } = require('node:fs');
const { formatWithOptions } = require('node:util');

console.log = (...values) => {
  const caller = new Error().stack.split('\n')[2];
  const line = Number(/:(\d+):\d+\)?$/.exec(caller)?.[1]);
  writeSync(3, `${JSON.stringify([line, formatWithOptions({ breakLength: Infinity }, ...values)])}\n`);
};
