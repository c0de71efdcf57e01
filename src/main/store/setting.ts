import * as z from 'zod/mini';

export interface Setting<T> {
  schema: z.ZodMiniType<T>;
  default: T;
  takes: string;
  help: string;
  /** A running player does not notice a change. */
  needsRestart?: true;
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

export const atStart = <T>(definition: Setting<T>): Setting<T> => ({ ...definition, needsRestart: true });

export const whole = (least: number, most: number, initial: number, help: string): Setting<number> => ({
  schema: z.int().check(z.gte(least), z.lte(most)),
  default: initial,
  takes: `a whole number from ${least} to ${most}`,
  help,
});
