import { Connection, NoDriver, type Handle } from '../devices/connection';
import { WORKING, type Device, type DeviceLog } from '../devices/device-log';
import { startHelper } from '../devices/helper-program';
import { FFMPEG_QUIET } from '../media/media-engine';
import type { Tools } from '../media/tools';

export interface DigitalSetup {
  name: string;
  /** Otherwise the name is ALSA's. */
  isSink: boolean;
  /** A new number opens the device anew. */
  round: number;
}

/** Bursts travel as 48 kHz stereo samples. */
const INPUT = '-probesize 32 -analyzeduration 0 -f s16le -ar 48000 -ac 2 -i pipe:0'.split(' ');
const SINK_BUFFER_MS = '60';

const describe = (name: string): Device => ({
  name: `the digital output "${name}"`,
  setting: 'sound.ac3',
  fix: 'Until then AC-3 is decoded. "vitrine devices" lists the names.',
});

/** An ffmpeg that passes bytes to a digital sound device unchanged. */
export class DigitalOutput {
  private readonly connection: Connection<DigitalSetup, Handle & { write(bytes: Buffer): void }>;

  constructor(
    tools: Tools,
    private readonly log: DeviceLog,
  ) {
    this.connection = new Connection(log, {
      describe: ({ name }) => describe(name),
      // ffmpeg is slow to start, and to find that it has no device.
      steadyMs: 1500,
      retryMs: 3000,
      async open({ name, isSink }, lost) {
        const { path } = await tools.ffmpeg().catch(() => {
          throw new NoDriver('raw AC-3 cannot be sent, as there is no ffmpeg.');
        });
        const output = isSink
          ? ['-f', 'pulse', '-device', name, '-buffer_duration', SINK_BUFFER_MS, 'Vitrine AC-3']
          : ['-f', 'alsa', '--', name];
        const helper = await startHelper(path, [...FFMPEG_QUIET, ...INPUT, ...output], lost, {
          takesInput: true,
        });
        const { input } = helper;
        return { ...helper, write: (bytes) => input.writableNeedDrain || input.write(bytes) };
      },
    });
  }

  /** One that has not been tried is taken to work, so that its sound is not heard decoded for a moment. */
  works(name: string): boolean {
    return (this.log.states.get(describe(name).name) ?? WORKING) === WORKING;
  }

  use(setup: DigitalSetup | null): void {
    this.connection.want(setup);
  }

  write(bytes: Buffer): void {
    this.connection.handle?.write(bytes);
  }

  close(): Promise<void> {
    return this.connection.close();
  }
}
