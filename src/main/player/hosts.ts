import { createHash } from 'node:crypto';
import { hostname } from 'node:os';
import type { WritableVolume } from '../../core/card/card-files';
import type { Log } from '../../core/events';
import type { Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import type { Registry } from '../../core/registry';
import type { Host } from '../../core/run/host';
import { USUAL_SCREEN, type Consoles, type ScriptHost } from '../../core/script/player/script-host';
import type { ToStage } from '../../core/stage/messages';
import { WakeUp } from '../../core/wake-up';
import type { Devices } from '../devices/devices';
import { clockAhead } from '../real-clock';
import { startScriptThread } from '../scripts/script-thread';
import { preferencesOf, type Settings } from '../store/settings-table';
import { Exporter } from './exporter';

export interface HostParts {
  settings: () => Settings;
  devices: Devices;
  registry: Registry;
  consoles: Consoles;
  /** Stores how far the player's clock is ahead of the machine's. Throws if it cannot. */
  setClockOffset(ms: number): void;
}

interface HostOwner {
  tellStage(message: ToStage): void;
  reboot(): void;
}

/** With no screen, a script still has to run. */
const STAGE_PATIENCE_MS = 10_000;

/** Makes what a card runs on in the real player. */
export class Hosts {
  readonly clock = clockAhead(() => this.parts.settings()['clock.offsetMs']);
  private readonly clockOffset = new Float64Array(new SharedArrayBuffer(8));
  private readonly sized = new WakeUp();
  private screen: Size | undefined;
  private items = 0;

  constructor(
    private readonly dataDir: string,
    private readonly parts: HostParts,
    private readonly owner: HostOwner,
  ) {
    this.followSettings();
  }

  followSettings(): void {
    this.clockOffset[0] = this.parts.settings()['clock.offsetMs'];
  }

  setScreen({ width, height }: Size): void {
    this.screen = { width, height };
    this.sized.notify();
  }

  /** All that the card writes goes to `volume`. */
  hostFor({ volume }: { volume: WritableVolume }, log: Log, takeOver?: () => void): Host {
    const { devices, registry, settings } = this.parts;
    const exporter = new Exporter(volume, this.dataDir, log);
    return {
      ...preferencesOf(settings()),
      log,
      registry,
      clock: this.clock,
      scripts: { ...this.scriptHostFor(volume, log), takeOver },
      preloads: true,
      nextItemId: () => ++this.items,
      tellStage: (message) => this.owner.tellStage(message),
      setLights: (on) => devices.control.setLights(on),
      usePorts({ serial, udp }) {
        devices.serial.use(serial);
        devices.udp.use(udp);
      },
      send: (via, text) => devices[via].send(text),
      saveExport: (file, text, place) => exporter.save(file, text, place),
    };
  }

  private scriptHostFor(volume: WritableVolume, log: Log): ScriptHost {
    const { parts, clockOffset } = this;
    const { serial, serial2, udp } = parts.devices;
    return {
      volume,
      consoles: parts.consoles,
      uniqueId: createHash('sha256')
        .update(hostname() + this.dataDir)
        .digest('hex')
        .slice(0, 12)
        .toUpperCase(),
      startThread: (callPlayer, crashed) => startScriptThread({ clockOffset }, callPlayer, crashed),
      uptimeMs: () => process.uptime() * 1000,
      screenSize: async () => {
        await this.sized.within(this.clock, STAGE_PATIENCE_MS, () => this.screen !== undefined);
        return (this.screen ??= USUAL_SCREEN);
      },
      setClock(wallTime) {
        try {
          parts.setClockOffset(Math.round(wallTime - Date.now()));
          return true;
        } catch (thrown) {
          log({ type: 'status', text: `The clock cannot be set: ${causeOf(thrown)}` });
          return false;
        }
      },
      reboot: () => this.owner.reboot(),
      useSerial: (port, setup, received) => [serial, serial2][port]?.useRaw(setup, received) ?? false,
      sendSerial: (port, bytes) => [serial, serial2][port]?.sendBytes(bytes),
      listen: (port, received) => udp.listen(port, received),
      sendDatagram: (datagram) => udp.sendDatagram(datagram),
    };
  }
}
