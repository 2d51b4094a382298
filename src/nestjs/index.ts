export { ClassconfModule, type ClassconfAsyncOptions, type ClassconfOptions } from './module';
export { configToken, InjectConfig, InjectLive, liveToken } from './tokens';
