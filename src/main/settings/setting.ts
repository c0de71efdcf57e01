import * as z from 'zod/mini';

/**
 * What has to start again before a change takes effect. The running player restarts the `card`, the search for
 * `sticks` (and with it the card) and the placing of its `window` by itself. The operator restarts the `player`.
 */
export type Restart = 'card' | 'sticks' | 'window' | 'player';

export interface Setting<T> {
  schema: z.ZodMiniType<T>;
  default: T;
  takes: string;
  help: string;
  /** Without this, the parts that use it follow a change as they run. */
  restarts?: Restart;
  /** It is not written to the log. */
  isSecret?: true;
  /** One of a numbered row, which a listing leaves out until it is set. */
  isOneOfMany?: boolean;
}

export const setting = <T>(definition: Setting<T>): Setting<T> => definition;

export const text = (takes: string, help: string): Setting<string> => ({
  schema: z.string(),
  default: '',
  takes,
  help,
});

/** Text that `parse` can read. It gives undefined for any other. */
export const parsed = (
  parse: (text: string) => unknown,
  initial: string,
  takes: string,
  help: string,
): Setting<string> => ({
  schema: z.string().check(z.refine((value) => value === initial || parse(value) !== undefined)),
  default: initial,
  takes,
  help,
});

export const flag = (help: string, initial = false): Setting<boolean> => ({
  schema: z.boolean(),
  default: initial,
  takes: 'true or false',
  help,
});

export const restarting = <T>(restarts: Restart, definition: Setting<T>): Setting<T> => ({
  ...definition,
  restarts,
});

export const whole = (least: number, most: number, initial: number, help: string): Setting<number> => ({
  schema: z.int().check(z.gte(least), z.lte(most)),
  default: initial,
  takes: `a whole number from ${least} to ${most}`,
  help,
});
