// A bundle of its own, which takes nothing from the core but what the context of a source gives.
export { readCommand } from './read-command';
export { readStdin } from './read-stdin';
