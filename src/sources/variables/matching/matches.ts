import type { FieldStep, Slot } from '../../../schema/slot';

/** A setting that a variable names. */
export interface Match extends Pick<Slot, 'rank' | 'exact'> {
  readonly steps: readonly FieldStep[];
}

export function automatic(matches: readonly Match[] | undefined): readonly Match[] | undefined {
  const kept = matches?.filter(({ exact }) => !exact);
  return kept?.length ? kept : undefined;
}

export function singled(name: string): string {
  return name.replaceAll('__', '_');
}
