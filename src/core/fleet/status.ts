import * as z from 'zod/mini';

// The fleet reads this from players of any version, which may also be broken. What it cannot read counts as unknown.

const orNull = <Schema extends z.ZodMiniType>(schema: Schema): z.ZodMiniCatch<z.ZodMiniNullable<Schema>> =>
  z.catch(z.nullable(schema), null);

export const MOST_PROBLEMS = 20;
export const LONGEST_TEXT = 600;
const text = z.pipe(
  z.string(),
  z.transform((written) => written.slice(0, LONGEST_TEXT)),
);
const few = <Schema extends z.ZodMiniType>(schema: Schema): z.ZodMiniCatch<z.ZodMiniArray<Schema>> =>
  z.catch(z.array(schema).check(z.maxLength(MOST_PROBLEMS)), []);

const contentState = z.object({
  url: text,
  /** The newest revision that is stored. */
  newest: orNull(z.number()),
  fetching: orNull(z.object({ revision: z.number(), share: z.number() })),
  /** It is stored, and waits for its time or for the visitor to leave. */
  waiting: orNull(z.object({ revision: z.number(), from: orNull(text) })),
});

const projectorState = z.object({
  power: text,
  lampHours: few(z.number()),
  filterHours: orNull(z.number()),
  errors: few(text),
});

const displayState = z.object({
  way: text,
  wanted: z.literal(['on', 'off']),
  projector: orNull(projectorState),
});

const problem = z.object({
  severity: text,
  code: text,
  file: text,
  line: orNull(z.number()),
  column: orNull(z.number()),
  message: text,
  time: text,
});

export const statusSchema = z.object({
  online: z.boolean(),
  /** `idle` has nothing to play, `off` is meant to be dark, and `stopped` has no window just now. */
  screen: orNull(z.literal(['playing', 'off', 'idle', 'stopped'])),
  card: orNull(text),
  playing: orNull(text),
  /** Of the published card, while that plays. */
  revision: orNull(z.number()),
  version: orNull(text),
  problems: few(problem),
  sync: orNull(
    z.object({ group: text, leads: z.boolean(), members: z.number(), errorMs: orNull(z.number()) }),
  ),
  content: orNull(contentState),
  display: orNull(displayState),
  nextChange: orNull(z.object({ time: text, file: text })),
  volume: orNull(z.number()),
  addresses: few(text),
  freeDiskBytes: orNull(z.number()),
  uptimeSeconds: orNull(z.number()),
});

export type Health = z.infer<typeof statusSchema>;
export type ContentState = z.infer<typeof contentState>;
export type DisplayState = z.infer<typeof displayState>;
export type ProjectorState = z.infer<typeof projectorState>;

/** What `vitrine status --json` prints, and what is retained on the broker. */
export interface PlayerStatus extends Health {
  name: string;
  time: string;
  /** All that each has ever counted, by section and name. */
  counters: Record<string, Record<string, number>>;
}
