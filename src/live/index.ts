export { splitOptions } from './options';
export { watch, watchWith } from './live-config';
