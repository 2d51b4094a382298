/** The middle value; every caller takes an odd number of runs. */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

module.exports = { median };
