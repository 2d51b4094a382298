import type { Variables } from './variables';

const LINK =
  /^(.+?)_(?:PORT(?:_\d+_(?:TCP|UDP|SCTP)(?:_(?:PROTO|PORT|ADDR))?)?|SERVICE_(?:HOST|PORT(?:_\w+)?))$/;

/** Kubernetes gives each pod `SHOP_PORT=tcp://…`, `SHOP_SERVICE_HOST` and more for a service named `shop`. */
export function isServiceLink(name: string, variables: Variables): boolean {
  const service = name.includes('_PORT') || name.endsWith('_SERVICE_HOST') ? LINK.exec(name)?.[1] : undefined;
  if (service === undefined || variables.get(`${service}_SERVICE_HOST`) === undefined) return false;
  if (/^(tcp|udp|sctp):\/\//.test(variables.get(`${service}_PORT`)?.text ?? '')) return true;
  // The pod's own SHOP_PORT replaces the link of that name, and leaves the others.
  if (name === `${service}_PORT`) return false;
  const port = variables.get(`${service}_SERVICE_PORT`)?.text;
  return port !== undefined && variables.get(`${service}_PORT_${port}_TCP`) !== undefined;
}
