import * as z from 'zod/mini';
import type { PlayerStatus } from '../../core/fleet/status';
import { quote } from '../../core/problem';
import type { Sections } from '../../core/show/registry';
import type { StageOutput } from '../../core/stage/messages';
import type { ScreenChoice } from '../../core/stage/operator';
import type { WatchedDevices } from '../devices/device-monitor';
import type { Settings } from '../settings/settings-table';
import type { Sink } from '../sound/pulse';
import type { GroupFacts } from '../sync/group-view';

export interface PlayerDescription {
  version: string;
  safeMode: string | undefined;
  /** Undefined until a stage has said. */
  hardwareCodecs: string[] | undefined;
  screens: ScreenChoice[];
  soundOutputs: string[];
  /** A player from before these were added leaves them out. */
  group?: GroupFacts | undefined;
  sinks?: Sink[] | undefined;
  showing?: { hasStage: boolean; card: string; file: string; idle: string | undefined };
}

interface Definition<Arguments, Answer> {
  takes: z.ZodMiniType<Arguments>;
  /** It only carries the type. */
  gives?: Answer;
}

const giving =
  <Answer>() =>
  <Arguments>(takes: z.ZodMiniType<Arguments>): Definition<Arguments, Answer> => ({ takes });

const NOTHING = z.unknown();

/** All that a running player can be asked, by a command or by its operator screen. Requests and answers are JSON. */
const REQUESTS = {
  'describe-player': giving<PlayerDescription>()(NOTHING),
  'read-settings': giving<Settings>()(NOTHING),
  /** With no value, the setting goes back to its default. */
  'change-setting': giving<Settings>()(z.object({ key: z.string(), value: z.optional(z.unknown()) })),
  'read-registry': giving<Sections>()(NOTHING),
  /** Gives how many keys went. */
  'erase-registry': giving<number>()(
    z.object({ section: z.optional(z.string()), key: z.optional(z.string()) }),
  ),
  'list-outputs': giving<StageOutput[]>()(NOTHING),
  /** Gives, by each device's name, `working` or why it is not. */
  'device-states': giving<Record<string, string>>()(NOTHING),
  /** `after` is the last answer's `next`. `candidates` are wires to listen to though no button is on them. */
  'watch-devices': giving<WatchedDevices>()(
    z.object({ after: z.optional(z.number()), candidates: z.array(z.string()) }),
  ),
  /** Gives the wires that the light is on. */
  'switch-light': giving<string[]>()(z.object({ light: z.number(), isOn: z.boolean() })),
  /** Gives what to tell. */
  'install-update': giving<string>()(z.object({ path: z.string() })),
  'keep-stick': giving<null>()(NOTHING),
  'restore-kept': giving<null>()(NOTHING),
  'test-tone': giving<null>()(NOTHING),
  identify: giving<null>()(NOTHING),
  status: giving<PlayerStatus>()(NOTHING),
  /** These two give what to tell. */
  'test-lamps': giving<string>()(NOTHING),
  'save-report': giving<string>()(NOTHING),
  restart: giving<null>()(NOTHING),
  quit: giving<null>()(NOTHING),
};

type Requests = typeof REQUESTS;
export type RequestType = keyof Requests;
export type AnswerTo<Type extends RequestType> = Required<Requests[Type]>['gives'];
export type ControlRequest<Type extends RequestType = RequestType> = { type: Type } & {
  [One in Type]: { type: One } & z.infer<Requests[One]['takes']>;
}[Type];

export type Handlers<Type extends RequestType = RequestType> = {
  [One in Type]: (request: ControlRequest<One>) => AnswerTo<One> | Promise<AnswerTo<One>>;
};

export type Ask<Known extends RequestType = RequestType> = <Type extends Known>(
  request: ControlRequest<Type>,
) => Promise<AnswerTo<Type>>;

export const askOf =
  <Known extends RequestType>(handlers: Handlers<Known>): Ask<Known> =>
  async (request) =>
    handlers[request.type](request);

/** Throws if it is no request, or lacks what that takes. */
export function parseRequest(message: unknown): ControlRequest {
  const { type } = z.object({ type: z.string() }).parse(message);
  if (!Object.hasOwn(REQUESTS, type))
    throw new Error(`this player does not know the request ${quote(type)}.`);
  const { takes } = REQUESTS[type as RequestType];
  return { ...(takes.parse(message) as object), type } as ControlRequest;
}
