import { setPriority } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { remoteOf, type CallPlayer, type FileService } from '../../core/script/runtime/link';
import { playerPace } from '../../core/script/runtime/pace';
import { Session } from '../../core/script/session/session';
import { clockAhead } from '../system/real-clock';
import type { FromWorker, ToWorker } from './script-thread';

const BELOW_THE_STAGE = 10;

// On Linux a thread has a priority of its own. Elsewhere this would slow the whole player.
if (process.platform === 'linux') {
  try {
    setPriority(BELOW_THE_STAGE);
  } catch {
    // It is lower still already.
  }
}

const port = parentPort as MessagePort;
let clockOffset: Float64Array | undefined;
const clock = clockAhead(() => clockOffset?.[0] ?? 0);
const waiting = new Map<number, (result: unknown) => void>();
let calls = 0;

const callPlayer: CallPlayer = (...call) =>
  new Promise((resolve) => {
    waiting.set(++calls, resolve);
    port.postMessage({ id: calls, call } satisfies FromWorker);
  });
const session = new Session({ clock, pace: playerPace(clock), nextTurn, callPlayer });

port.on('message', (message: ToWorker) => {
  if ('type' in message) session.tell(message);
  else if ('clockOffset' in message) clockOffset = message.clockOffset;
  else if ('compile' in message)
    void session
      .compile(message.compile, message.mode, remoteOf<FileService>('files', callPlayer).source)
      .then((facts) => port.postMessage({ facts } satisfies FromWorker));
  else {
    waiting.get(message.id)?.(message.result);
    waiting.delete(message.id);
  }
});
