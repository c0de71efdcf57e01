import { createHash, randomInt } from 'node:crypto';
import { hostname } from 'node:os';
import type { WritableVolume } from '../../core/card/card-files';
import type { Log } from '../../core/events';
import type { Listeners } from '../../core/listeners';
import type { Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import type { Host } from '../../core/run/host/host';
import type { Consoles, ScriptHost, ScriptMemory } from '../../core/script/runtime/script-host';
import type { Registry } from '../../core/show/registry';
import type { ToStage } from '../../core/stage/messages';
import type { Devices } from '../devices/contracts/devices';
import { scriptNetwork } from '../scripts/network';
import { startScriptThread } from '../scripts/script-thread';
import { preferencesOf, wallOf, type Settings } from '../settings/settings-table';
import { StoredFeeds } from '../streams/stored-feeds';
import type { Group } from '../sync/group';
import { clockAhead } from '../system/real-clock';
import { Exporter } from './exporter';

export interface HostParts {
  settings: () => Settings;
  devices: Devices;
  registry: Registry;
  consoles: Consoles;
  group: Group;
  memory: ScriptMemory;
  /** Stores how far the player's clock is ahead of the machine's. Throws if it cannot. */
  setClockOffset(ms: number): void;
}

/** What a run needs of the screen that it plays on. */
export interface HostScreen {
  /** Among this PC's screens, from 0. */
  readonly index: number;
  readonly stage: { send(message: ToStage): void };
  readonly rebootRequests: Listeners<undefined>;
  waitForSize(): Promise<Size>;
}

/** Makes what a card runs on in the player and in the studio. */
export class Hosts {
  readonly clock = clockAhead(() => this.parts.settings()['clock.offsetMs'] + this.parts.group.wallAheadMs);
  private readonly clockOffset = new Float64Array(new SharedArrayBuffer(8));
  private items = 0;

  constructor(
    private readonly dataDir: string,
    private readonly parts: HostParts,
  ) {
    this.followSettings();
  }

  followSettings(): void {
    this.clockOffset[0] = this.parts.settings()['clock.offsetMs'];
  }

  /** All that the card writes goes to `volume`. */
  hostFor(screen: HostScreen, { volume }: { volume: WritableVolume }, log: Log, takeOver?: () => void): Host {
    const { devices, registry, settings } = this.parts;
    const exporter = new Exporter(volume, this.dataDir, log);
    return {
      ...preferencesOf(settings()),
      log,
      registry,
      clock: this.clock,
      scripts: { ...this.scriptHostFor(screen, volume, log), takeOver },
      preloads: true,
      filesMayChange: true,
      nextItemId: () => ++this.items,
      tellStage: (message) => screen.stage.send(message),
      setLights: (on) => devices.control.setLights(on),
      usePorts({ serial, udp }) {
        devices.serial.use(serial);
        devices.udp.use(udp);
      },
      send(message) {
        if (message.via === 'tcp') devices.tcp.send(message.host, message.port, message.bytes);
        else if (message.bytes) devices[message.via].sendBytes(message.bytes);
        else devices[message.via].send(message.text);
      },
      feeds: new StoredFeeds(this.dataDir, () => settings()['network.lan']),
      nextSeed: () => randomInt(2 ** 31),
      saveExport: (file, text, place) => exporter.save(file, text, place),
    };
  }

  /** For a card that a screen plays. Buttons, lights and ports are the first screen's. */
  hostForCard(screen: HostScreen, card: { volume: WritableVolume; screen: number }, log: Log): Host {
    const { group, settings } = this.parts;
    const own = settings();
    const isInStep = card.screen
      ? own['sync.together']
      : own['sync.group'].trim() !== '' || wallOf(own) !== undefined;
    const host = {
      ...this.hostFor(screen, card, log),
      seat: isInStep ? group.seatFor(!screen.index, card.screen, log) : undefined,
    };
    if (!screen.index) return host;
    const nothing = (): undefined => undefined;
    const scripts = {
      ...host.scripts,
      useSerial: () => false,
      sendSerial: nothing,
      listen: () => Promise.resolve(undefined),
    };
    return { ...host, scripts, setLights: nothing, usePorts: nothing };
  }

  private scriptHostFor(screen: HostScreen, volume: WritableVolume, log: Log): ScriptHost {
    const { parts, clockOffset } = this;
    const { control, serial, serial2, udp } = parts.devices;
    return {
      volume,
      consoles: parts.consoles,
      uniqueId: createHash('sha256')
        .update(hostname() + this.dataDir)
        .digest('hex')
        .slice(0, 12)
        .toUpperCase(),
      network: scriptNetwork(() => parts.settings()['network.lan']),
      memory: parts.memory,
      startThread: (callPlayer, crashed, compiled) =>
        startScriptThread(clockOffset, { callPlayer, crashed }, compiled),
      watchHeldButtons: (found) => (screen.index ? () => undefined : control.watchHeld(found)),
      followsLeader: () => !parts.group.member.leads,
      uptimeMs: () => process.uptime() * 1000,
      screenSize: () => screen.waitForSize(),
      setClock(wallTime) {
        try {
          parts.setClockOffset(Math.round(wallTime - Date.now()));
          return true;
        } catch (thrown) {
          log({ type: 'status', text: `The clock cannot be set: ${causeOf(thrown)}` });
          return false;
        }
      },
      reboot: () => screen.rebootRequests.tell(undefined),
      useSerial: (port, setup, received) => [serial, serial2][port]?.useRaw(setup, received) ?? false,
      sendSerial: (port, bytes) => [serial, serial2][port]?.sendBytes(bytes),
      listen: (port, received) => udp.listen(port, received),
      sendDatagram: (datagram) => udp.sendDatagram(datagram),
      joinGroup: (domain) => parts.group.joinForScript(domain),
    };
  }
}
