/** What a source takes that makes its own TLS connections. */
export interface TlsOptions {
  /** PEM text, not paths: the authority to trust, and the client's certificate and key. */
  readonly tls?: {
    readonly ca?: string | Uint8Array;
    readonly cert?: string | Uint8Array;
    readonly key?: string | Uint8Array;
  };
}

/** The option `tls` as Node's clients take it. */
export function certificatesOf({
  tls,
}: TlsOptions): Record<'ca' | 'cert' | 'key', string | Buffer | undefined> {
  const { ca, cert, key } = tls ?? {};
  return { ca: pem(ca), cert: pem(cert), key: pem(key) };
}

function pem(content: string | Uint8Array | undefined): string | Buffer | undefined {
  return typeof content === 'object' ? Buffer.from(content) : content;
}
