// `start(sections)` imports the library, declares the settings, and gives a function that loads them. `first` is
// how the first load is made where that differs, `prepare` is not timed, and `read` finds a value in a result that is not a tree.
const classconf = require('./classconf');
const floors = require('./floors');
const nest = require('./nest');
const plain = require('./plain');

const peers = { ...plain, ...nest };

module.exports = {
  contenders: { ...floors, ...classconf, ...peers },
  peerNames: Object.keys(peers),
  variantNames: Object.keys(classconf),
};
