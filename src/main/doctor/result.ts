/** An `error` stops the sign from playing as it should. Anything that is not `fine` has a fix. */
export type Result =
  { state: 'fine'; found: string; fix: null } | { state: 'warning' | 'error'; found: string; fix: string };

export const fine = (found: string): Result => ({ state: 'fine', found, fix: null });
export const doubtful = (found: string, fix: string): Result => ({ state: 'warning', found, fix });
export const broken = (found: string, fix: string): Result => ({ state: 'error', found, fix });
