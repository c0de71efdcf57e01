import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, type Handle } from '../devices/drivers/connection';
import { WORKING, type Device, type DeviceLog } from '../devices/drivers/device-log';
import { startHelper } from '../devices/drivers/helper-program';
import { FFMPEG_QUIET } from '../media/media-engine';
import type { Tools } from '../media/tools';
import { BURST } from './ac3-bursts';

export interface DigitalSetup {
  name: string;
  /** Otherwise the name is ALSA's. */
  isSink: boolean;
  /** A new number opens the device anew. */
  round: number;
}

/** Bursts travel as 48 kHz stereo samples. */
const INPUT = '-probesize 32 -analyzeduration 0 -f s16le -ar 48000 -ac 2 -i pipe:0'.split(' ');
/** A copy of what the device has taken, which tells how far behind it is. */
const RECEIPT = '-flush_packets 1 -f s16le pipe:1'.split(' ');
const SINK_BUFFER_MS = '50';
/** ffmpeg opens no device before it has read a packet, which is up to 16 KB. */
const FIRST_BURSTS = 3;
const OPEN_PATIENCE_MS = 4000;
const MOST_BYTES_BEHIND = 5 * BURST.bytes;

interface OpenOutput extends Handle {
  write(bytes: Buffer): void;
}

const describe = (name: string): Device => ({
  name: `the digital output "${name}"`,
  setting: 'sound.ac3',
  fix: 'AC-3 is decoded instead. "vitrine devices" lists the names.',
});

/** Resolves once the device is playing and has caught up: whatever waited for it would stay as a delay. */
async function open(
  tools: Tools,
  { name, isSink }: DigitalSetup,
  lost: (cause: unknown) => void,
): Promise<OpenOutput> {
  const output = isSink
    ? ['-f', 'pulse', '-device', name, '-buffer_duration', SINK_BUFFER_MS, 'Vitrine AC-3']
    : ['-f', 'alsa', '--', name];
  const args = [...FFMPEG_QUIET, ...INPUT, ...output, ...RECEIPT];
  const helper = await startHelper((await tools.ffmpeg()).path, args, lost, { takesInput: true });
  let behind = 0;
  const write = (bytes: Buffer): void => {
    if (behind >= MOST_BYTES_BEHIND) return;
    behind += bytes.length;
    helper.input.write(bytes);
  };
  helper.output.on('data', ({ length }: Buffer) => (behind -= length));
  write(Buffer.alloc(FIRST_BURSTS * BURST.bytes));
  const tooLong = setTimeout(() => helper.kill(), OPEN_PATIENCE_MS);
  await Promise.race([once(helper.output, 'data'), helper.finished]).finally(() => clearTimeout(tooLong));
  await sleep(FIRST_BURSTS * BURST.ms);
  return { ...helper, write };
}

/** An ffmpeg that passes bytes to a digital sound device unchanged. */
export class DigitalOutput {
  private readonly connection: Connection<DigitalSetup, OpenOutput>;

  constructor(
    tools: Tools,
    private readonly log: DeviceLog,
  ) {
    this.connection = new Connection(log, {
      describe: ({ name }) => describe(name),
      // Starting ffmpeg takes the processor from the picture.
      retryMs: 3000,
      open: (setup, lost) => open(tools, setup, lost),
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
