import { causeOf } from '../../core/problem';
import type { Device, DeviceLog } from '../devices/drivers/device-log';
import { findByLabel } from './find-output';
import { listSinks, pactl, type Sink } from './pulse';
import { commandsToUse, parseSockets, type SoundSocket } from './sockets';

/** A device that is plugged in changes several things, one after the other. */
const SETTLE_MS = 300;
/** While the machine starts, the server can take long over a card. */
const PATIENCE_MS = 15_000;
const RETRY_MS = 5000;
/** The profile, then the port and default, then that port's own volume, and a last look. */
const MOST_ROUNDS = 4;

const MIXER: Device = {
  name: 'the mixer',
  setting: 'sound.output',
  fix: 'Sound may be silent, or come from another output. Run "vitrine doctor".',
};

const describeOutput = (name: string): Device => ({
  name: `the sound output "${name}"`,
  setting: 'sound.output',
  fix: 'Sound goes to another output meanwhile. The operator screen lists them, under Settings.',
});

const commandsToOpen = ({ name, isMuted, volume }: Sink): string[][] => [
  ...(isMuted ? [['set-sink-mute', name, '0']] : []),
  ...(volume.some((percent) => percent !== 100) ? [['set-sink-volume', name, '100%']] : []),
];

/**
 * A kiosk has no desktop to set the mixer, and a new sound card comes up muted. This keeps every sink at full volume,
 * so that `sound.volume` alone decides, and sends sound to the socket that `sound.output` names.
 */
export class Mixer {
  sockets: SoundSocket[] = [];
  private named = '';
  private timer: NodeJS.Timeout | undefined;
  private work = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly wanted: () => string,
    private readonly log: DeviceLog,
  ) {}

  /** The setting, or something in the sound server, has changed. */
  follow(afterMs = SETTLE_MS): void {
    if (this.isClosed) return;
    this.timer ??= setTimeout(() => {
      this.work = this.work.then(() => {
        this.timer = undefined;
        return this.settle();
      });
    }, afterMs);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  private async settle(): Promise<void> {
    try {
      for (let round = 0; round < MOST_ROUNDS && !this.isClosed; round++) {
        const commands = await this.nextCommands();
        for (const command of commands) await pactl(command, PATIENCE_MS);
        if (!commands.length) break;
      }
      this.log.forget(MIXER);
    } catch (thrown) {
      this.log.fails(MIXER, causeOf(thrown));
      this.follow(RETRY_MS);
    }
  }

  private async nextCommands(): Promise<string[][]> {
    const sinks = await listSinks(PATIENCE_MS);
    this.sockets = sinks ? parseSockets(await pactl(['list', 'cards'], PATIENCE_MS), sinks) : [];
    const socket = this.chosenSocket();
    const toUse = socket ? commandsToUse(socket) : [];
    return toUse.length ? toUse : (sinks ?? []).flatMap(commandsToOpen);
  }

  /** With none, the server chooses by what is plugged in. */
  private chosenSocket(): SoundSocket | undefined {
    const name = this.wanted().trim();
    if (name !== this.named) this.log.forget(describeOutput(this.named));
    this.named = name;
    if (!name) return undefined;
    const wired = this.sockets.filter(({ mayBeWired }) => mayBeWired);
    const socket =
      wired.find(({ sink }) => sink?.name === name) ?? findByLabel(wired, name, ({ label }) => label);
    if (socket) this.log.works(describeOutput(name));
    else this.log.fails(describeOutput(name), 'it is not there, or nothing is plugged into it');
    return socket;
  }
}
