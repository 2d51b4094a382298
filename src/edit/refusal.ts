import type { IssueCode } from '../core';

/** Why an edit cannot be made. It becomes a `ConfigError` where the setting and the file are known. */
export class Refusal extends Error {
  constructor(
    readonly code: IssueCode,
    message: string,
    readonly hint?: string,
    /** In place of the path that the caller gave. */
    readonly path?: string,
  ) {
    super(message);
  }
}
