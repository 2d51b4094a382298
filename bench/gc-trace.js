// V8's own trace is used because an observer inside the process would allocate, and so move the collections.
const PAUSE = /^\[\d+:.*? MB, (?:pooled: .*? MB, )?([\d.]+) \//;

/** From the output of `--trace-gc` with a `begin STEP` and an `end` line around each step: its pauses, in ms. */
function pausesByStep(lines) {
  const pauses = {};
  let current;
  for (const line of lines) {
    if (line.startsWith('begin ')) current = pauses[line.slice('begin '.length)] = [];
    else if (line === 'end') current = undefined;
    else {
      const match = PAUSE.exec(line);
      if (!match) throw new Error(`Not a line of V8's trace: ${line}`);
      current?.push(Number(match[1]));
    }
  }
  return pauses;
}

module.exports = { pausesByStep };
