import * as z from 'zod/mini';
import type { Problem } from '../problem';
import type { MonthlyCounts } from '../report/counts';
import type { Outcome } from './commands';
import type { Health } from './status';

// What the fleet's page and its server say to each other.

export interface PlayerView {
  name: string;
  /** As it last told. With `online` false, it has gone since. */
  health: Health;
  /** By the fleet's clock. Null for one that has been enrolled, and has not come yet. */
  seenAt: number | null;
  screenshotAt: number | null;
}

export interface RevisionView {
  revision: number;
  name: string;
  publishedAt: string;
  from: string | null;
  files: number;
  bytes: number;
}

export interface ChannelView {
  name: string;
  /** Newest first. The first is the one that players are given. */
  history: RevisionView[];
  /** It was published with a key that the fleet does not have. */
  hasOtherKey: boolean;
  work: { step: 'Checking' | 'Publishing'; share: number } | null;
  /** Of the last try from the page. */
  outcome: (Outcome & { problems: Problem[]; mayForce: boolean }) | null;
}

export interface FleetState {
  /** To be given back as `since`. */
  edition: string;
  /** Otherwise `players` are only those that have changed. */
  isWhole: boolean;
  players: PlayerView[];
  channels: ChannelView[];
  name: string;
  now: number;
  /** What is wrong with the fleet itself. */
  trouble: string | null;
}

export interface Enrolment {
  line: string;
  /** To be run where an existing Mosquitto runs. */
  brokerLine: string | null;
  isLocalOnly: boolean;
}

/** It means the same in a topic, an address, a folder's name and any shell. */
export const isPlainName = (name: string): boolean => /^[a-z\d]([\w.-]{0,58}[a-z\d])?$/i.test(name);
export const PLAIN_NAME_HELP =
  'A name has up to 60 letters from a to z, digits, dots and hyphens, as in foyer-left.';

const named = { name: z.string() };
const inChannel = { channel: z.string() };
const offered = z.object({ path: z.string(), bytes: z.int().check(z.gte(0)), modifiedMs: z.number() });

/** Each is posted as JSON to `api/` and its name. */
export const FLEET_REQUESTS = {
  state: z.object({ since: z.string() }),
  /** These players are in view, and are asked for screenshots if theirs are old. */
  look: z.object({ names: z.array(z.string()).check(z.maxLength(100)) }),
  command: z.object({ ...named, command: z.string(), value: z.optional(z.union([z.string(), z.number()])) }),
  enrol: z.object({ ...named, ...inChannel }),
  remove: z.object(named),
  counts: z.object({}),
  'metrics-token': z.object({}),
  'add-channel': z.object(inChannel),
  'begin-upload': z.object({ ...inChannel, files: z.array(offered) }),
  publish: z.object({ ...inChannel, ...named, upload: z.string(), from: z.string(), force: z.boolean() }),
  'go-back': z.object({ ...inChannel, revision: z.int() }),
  'log-out': z.object({}),
};

export type FleetRequest = keyof typeof FLEET_REQUESTS;
export type Asked<Name extends FleetRequest> = z.infer<(typeof FLEET_REQUESTS)[Name]>;

interface Answers {
  state: FleetState;
  command: Outcome;
  enrol: Enrolment;
  counts: MonthlyCounts;
  'metrics-token': string;
  /** `needed` are places in the list of files. */
  'begin-upload': { upload: string; needed: number[] };
}
export type Answer<Name extends FleetRequest> = Name extends keyof Answers ? Answers[Name] : null;
