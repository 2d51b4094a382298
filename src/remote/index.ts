export { http, type HttpOptions } from './http';
export type { RemoteOptions } from './remote-source';
