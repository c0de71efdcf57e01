import type { Clock } from '../../core/clock';
import {
  isPlainName,
  PLAIN_NAME_HELP,
  type Answer,
  type Asked,
  type FleetRequest,
} from '../../core/fleet/messages';
import { quote } from '../../core/problem';
import type { Access } from './access';
import type { Broker } from './broker';
import type { Channels } from './channels';
import type { Commander } from './commander';
import { joinLine, type Reach } from './join-line';
import type { Players } from './players';

export interface Caller {
  cookie: string;
  host: string;
}

export type RequestHandlers = {
  [Name in FleetRequest]: (asked: Asked<Name>, caller: Caller) => Answer<Name> | Promise<Answer<Name>>;
};

interface Parts {
  name: string;
  access: Access;
  players: Players;
  channels: Channels;
  commander: Commander;
  broker: Broker;
  reach: Reach;
  clock: Clock;
  trouble: () => string | null;
}

/** A screenshot may cost a slow player a frame, so one is asked for only while someone looks, and not often. */
const SCREENSHOT_EVERY_MS = { unchanged: 30_000, changed: 2000 };

/** Says what the fleet does for each request of its page. */
export function requestHandlers(parts: Parts): RequestHandlers {
  const { access, players, channels, commander, broker, clock } = parts;
  const lastAsked = new Map<string, { showing: string; atMs: number }>();
  return {
    state: ({ since }) => ({
      ...players.changesSince(since),
      ...{ name: parts.name, channels: channels.views, now: clock.wallTime(), trouble: parts.trouble() },
    }),
    look({ names }) {
      for (const name of names) {
        const { health } = players.find(name) ?? {};
        if (!health?.online) continue;
        const showing = JSON.stringify([health.card, health.screen, health.playing !== null]);
        const last = lastAsked.get(name);
        const isSame = last?.showing === showing;
        if (last && clock.now() - last.atMs < SCREENSHOT_EVERY_MS[isSame ? 'unchanged' : 'changed']) continue;
        lastAsked.set(name, { showing, atMs: clock.now() });
        commander.tell(name, { command: 'screenshot' });
      }
      return null;
    },
    command({ name, ...command }) {
      if (!players.find(name)?.health.online) throw new Error(`${quote(name)} is not connected.`);
      return commander.ask(name, command);
    },
    async enrol({ name, channel }, { host }) {
      if (!isPlainName(name)) throw new Error(PLAIN_NAME_HELP);
      if (players.find(name)?.health.online)
        throw new Error(`${quote(name)} is connected. Choose another name, or remove that player first.`);
      const content = channel ? { name: channel, publicKey: channels.publicKeyOf(channel) } : undefined;
      const password = await access.enrol(name);
      players.change(name, { isRemoved: false });
      await players.save();
      return joinLine(parts.reach, host, { name, password, channel: content });
    },
    async remove({ name }) {
      if (!players.find(name)) throw new Error(`There is no player ${quote(name)}.`);
      await access.revoke(name);
      broker.forget(name);
      players.change(name, { isRemoved: true });
      await players.save();
      return null;
    },
    counts: () => players.sums,
    'metrics-token': () => access.metricsToken,
    'add-channel': ({ channel }) => channels.add(channel).then(() => null),
    'begin-upload': (asked) =>
      channels.beginUpload(asked).then(({ id, needed }) => ({ upload: id, needed: [...needed] })),
    publish(asked) {
      channels.publish(asked);
      return null;
    },
    'go-back': (asked) => channels.goBack(asked).then(() => null),
    'log-out'(_, { cookie }) {
      access.endSession(cookie);
      return null;
    },
  };
}
