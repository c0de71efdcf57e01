/** An `error` stops the sign from playing as it should. Anything that is not `fine` has a fix. */
export type CheckResult =
  { state: 'fine'; found: string; fix: null } | { state: 'warning' | 'error'; found: string; fix: string };

export const fine = (found: string): CheckResult => ({ state: 'fine', found, fix: null });
export const doubtful = (found: string, fix: string): CheckResult => ({ state: 'warning', found, fix });
export const broken = (found: string, fix: string): CheckResult => ({ state: 'error', found, fix });
