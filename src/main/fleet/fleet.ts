import { basename, join } from 'node:path';
import { channelOf } from '../../core/fleet/condition';
import { parseTopic } from '../../core/fleet/topics';
import type { MediaEngine } from '../media/media-engine';
import { readOrMakeKey } from '../settings/key-file';
import { makeFolder } from '../system/make-folder';
import { realClock as clock } from '../system/real-clock';
import { errorCode, plainCause } from '../system/system-errors';
import { Access } from './access';
import type { Broker, Hear } from './broker';
import { Channels } from './channels';
import { Commander } from './commander';
import { addressOf, type Reach } from './join-line';
import { listen, type Certificate } from './listener';
import { OutsideBroker } from './outside-broker';
import { openOwnBroker } from './own-broker';
import { Players } from './players';
import { requestHandlers } from './requests';
import { fleetSite } from './site';
import { Webhook } from './webhook';

export interface FleetOptions {
  dataDir: string;
  engine: MediaEngine;
  host: string;
  port?: number | undefined;
  certificate?: Certificate | undefined;
  /** The file of the key that cards are signed with, in place of the fleet's own. */
  keyFile?: string | undefined;
  outsideBroker?: URL | undefined;
  webhook?: { url: URL; afterMs: number } | undefined;
  wantsNewPassword?: boolean | undefined;
  warn: (text: string) => void;
}

export interface RunningFleet {
  url: string;
  /** If it has just been made. */
  password: string | undefined;
  keyFile: string;
  close(): Promise<void>;
}

const USUAL_PORT = 21_090;
const LOOK_MS = 500;
const SAVE_EVERY_MS = 30_000;

const fleetFolder = (dataDir: string): string => join(dataDir, 'fleet-v1');

/** Starts the page, the web folders in `root`, and the broker or the connection to one. */
export async function startFleet(root: string, options: FleetOptions): Promise<RunningFleet> {
  const { host, certificate, outsideBroker, engine, warn } = options;
  const folder = fleetFolder(options.dataDir);
  for (const [path, mode] of [[root], [folder, 0o700]] as const)
    await makeFolder(path, mode).catch((thrown: unknown) => {
      throw new Error(`${path} cannot be made: ${plainCause(thrown)}.`);
    });
  const access = await Access.open(folder, options.wantsNewPassword ?? false);
  const keyFile = options.keyFile ?? join(folder, 'content-key.pem');
  const { key } = await readOrMakeKey(keyFile);
  const players = new Players(folder, clock, warn);
  await players.load();

  const commander = new Commander(() => broker, clock);
  const hear: Hear = (written, payload, isRetained) => {
    const { name, topic } = parseTopic(written) ?? {};
    if (name && topic === 'reply') commander.hearReply(name, payload);
    else if (name && topic) players.hear(name, topic, payload, isRetained);
  };
  const broker: Broker = outsideBroker
    ? new OutsideBroker(outsideBroker, hear, clock)
    : await openOwnBroker(access, hear);
  const channels = new Channels(root, {
    ...{ key, engine },
    changed(channel) {
      for (const { name, health } of players.listed)
        if (health.online && channelOf(health) === channel)
          commander.tell(name, { command: 'check-content' });
    },
  });
  await channels.look();
  const webhook =
    options.webhook && new Webhook(options.webhook.url, options.webhook.afterMs, players, clock);
  const trouble = (): string | null => broker.trouble ?? webhook?.trouble ?? null;

  const isSecure = certificate !== undefined;
  const reach: Reach = { host, isSecure, outsideBroker, port: options.port ?? access.port ?? USUAL_PORT };
  const handlers = requestHandlers({
    name: basename(root),
    access,
    players,
    channels,
    commander,
    broker,
    reach,
    clock,
    trouble,
  });
  const request = fleetSite({ access, players, channels, handlers, clock, isSecure });
  const listenOn = (port: number): ReturnType<typeof listen> =>
    listen({ host, port, certificate }, { request, mqtt: (socket) => broker.accept(socket) });
  const isFirstStart = (options.port ?? access.port) === undefined;
  const server = await listenOn(reach.port)
    .catch((thrown: unknown) => {
      if (isFirstStart && errorCode(thrown) === 'EADDRINUSE') return listenOn(0);
      throw thrown;
    })
    .catch(async (thrown: unknown) => {
      await broker.close();
      const fix = 'End any other fleet, or choose another with --listen or --port.';
      throw new Error(`port ${reach.port} of ${host} cannot be used: ${plainCause(thrown)}. ${fix}`);
    });
  reach.port = server.port;

  let looking: Promise<void> | undefined;
  const timers = [
    setInterval(() => {
      looking ??= channels.look().finally(() => (looking = undefined));
      players.noticeSilence(broker.trouble !== null);
      void webhook?.look();
    }, LOOK_MS),
    setInterval(() => void players.save(), SAVE_EVERY_MS),
  ];
  async function close(): Promise<void> {
    timers.forEach(clearInterval);
    webhook?.close();
    commander.close();
    await broker.close();
    server.close();
    await Promise.all([looking, players.save(), channels.discardUploads()]);
  }
  await Promise.all([access.listensOn(reach.port), channels.discardUploads()]).catch(
    async (thrown: unknown) => {
      await close();
      throw thrown;
    },
  );
  return { url: addressOf(reach), password: access.madePassword, keyFile, close };
}
