import { Worker } from 'node:worker_threads';
import { causeOf } from '../../core/problem';
import type { CallPlayer, ScriptThread, ServiceCall, ToScript } from '../../core/script/runtime/link';
import { appFile } from '../system/app-files';

export interface WorkerStart {
  /** Shared, so that a clock that is set is right at once. */
  clockOffset: Float64Array;
}

export interface FromWorker {
  id: number;
  call: ServiceCall;
}

export type ToWorker = ToScript | { id: number; result: unknown };

/** Far above what the interpreter allows a script. It is for a hole in that count. */
const HEAP_MEGABYTES = 1024;

export function startScriptThread(
  start: WorkerStart,
  callPlayer: CallPlayer,
  crashed: (cause: string) => void,
): ScriptThread {
  const worker = new Worker(appFile('dist', 'script-worker.cjs'), {
    workerData: start,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  const send = (message: ToWorker): void => worker.postMessage(message);
  const fail = (thrown: unknown): void => crashed(causeOf(thrown));
  worker.on('error', fail).on('message', ({ id, call }: FromWorker) => {
    callPlayer(...call).then((result) => send({ id, result }), fail);
  });
  return { tell: send, close: () => void worker.terminate() };
}
