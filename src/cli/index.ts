export { runConfigCommand, type ConfigCommandOptions } from './command';
export { loadOrExit, loadOrExitAsync, type LoadOrExitOptions } from './load-or-exit';
