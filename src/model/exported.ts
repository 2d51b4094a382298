/** What `exportEnv` has done to an environment. */
export interface Exports {
  /** The environment itself, which a reload sees through a view. */
  readonly target: object;
  /** The texts of secret settings, which stay secret for the loads that read them. */
  readonly secrets: Set<string>;
}

export const exported = new WeakMap<object, Exports>();
