import * as z from 'zod/mini';
import { LIMITS } from '../limits';
import { mark } from '../show/marks';
import { TEXT_INPUTS } from '../show/program';

// What the players of a group say to each other. `docs/sync-protocol.md` describes it.

export const PROTOCOL_VERSION = 1;
/** Every packet begins with this. A card may send nothing that does. */
export const MAGIC = 'VitrineSync';

const short = z.string().check(z.maxLength(100));
const count = z.int().check(z.gte(0));
const few = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item).check(z.maxLength(100));

/** A clip's place on the group's clock. Its length is null while that is not known, or if it has no end. */
const clipTime = z.object({
  layer: count,
  zeroAt: z.number(),
  lengthMs: z.nullable(z.number().check(z.gte(1))),
  pausedAt: z.nullable(z.number()),
});
export type ClipTime = z.infer<typeof clipTime>;

/** Which show a player has: a number for its card, the folder of a card for several screens or else 0, and a schedule's entry. */
const showName = z.object({ card: z.int(), screen: count, entry: z.int() });
export type ShowName = z.infer<typeof showName>;

/** All that a player needs in order to be where another is. */
const showState = z.extend(showName, {
  marks: few(mark),
  clips: few(clipTime),
  lights: few(count),
  activeAt: z.number(),
});
export type ShowState = z.infer<typeof showState>;

const input = z.discriminatedUnion('type', [
  z.object({ type: z.literal('button'), button: count }),
  z.object({ type: z.literal('touch'), x: z.number(), y: z.number() }),
  z.object({ type: z.literal(TEXT_INPUTS), text: z.string().check(z.maxLength(LIMITS.messageBytes)) }),
  z.object({ type: z.literal('activity') }),
  z.object({ type: z.literal('control'), control: short, ms: z.optional(z.number()) }),
  z.object({ type: z.literal('go'), mark }),
]);

/** What has happened at a follower, and when. */
const request = z.object({ at: z.number(), input });
export type Request = z.infer<typeof request>;

/** What a script's roSyncManager has announced. */
const announcement = z.object({ domain: short, id: short, at: z.number() });
export type Announcement = z.infer<typeof announcement>;

/** What a player says of itself. `card` is null while it has no show. */
const report = z.object({
  name: short,
  card: z.nullable(z.int()),
  screen: count,
  errorMs: z.nullable(z.number()),
  lacksFiles: z.boolean(),
});
export type Report = z.infer<typeof report>;

/** What settles which of two leaders stays. */
const claim = z.object({ followers: count, rank: z.int(), term: count, ageMs: z.number() });
export type Claim = z.infer<typeof claim> & { from: string };

const body = z.discriminatedUnion('type', [
  /** `timeline` names the group's clock, which outlasts its leaders. */
  z.extend(claim, {
    type: z.literal('lead'),
    timeline: short,
    time: z.number(),
    wallTime: z.number(),
    show: z.nullable(showState),
  }),
  z.object({ type: z.literal('ping'), to: short }),
  z.object({ type: z.literal('pong'), to: short, pingAt: z.number(), time: z.number() }),
  z.object({ type: z.literal('ask'), to: short, number: count, request }),
  z.extend(report, { type: z.literal('hello') }),
  z.extend(announcement, { type: z.literal('announce'), timeline: short }),
  z.object({ type: z.literal('identify'), timeline: short, until: z.number() }),
]);
export type Body = z.infer<typeof body>;

/** `from` is new with each start of a player. `sentAt` is on its own clock, and rises with every message. */
const head = z.object({ from: short, sentAt: z.number() });
export type Message<Type extends Body['type'] = Body['type']> = z.infer<typeof head> &
  Extract<Body, { type: Type }>;

export function parseMessage(json: unknown): Message | undefined {
  const [from, said] = [head.safeParse(json).data, body.safeParse(json).data];
  return from && said && { ...from, ...said };
}

export const looksLikeSync = (bytes: Uint8Array): boolean =>
  String.fromCharCode(...bytes.subarray(0, MAGIC.length)) === MAGIC;
