/** What `exportEnv` has done to an environment. */
export interface Exports {
  /** The environment itself, which a reload sees through a view. */
  readonly target: object;
  /** The variables of secret settings with their texts, which stay secret for the loads that read them. */
  readonly secrets: Map<string, string | undefined>;
}

export const exported = new WeakMap<object, Exports>();
