import { Worker } from 'node:worker_threads';
import { causeOf } from '../../core/problem';
import type { ScriptMode } from '../../core/script/language/dialect';
import type { Compile, ScriptLoading } from '../../core/script/load';
import type { Source } from '../../core/script/machine/routine';
import type { CallPlayer, ScriptThread, ServiceCall, ToScript } from '../../core/script/runtime/link';
import type { ScriptFacts } from '../../core/script/session/compiled-script';
import { scriptLoadingOf, type Settings } from '../settings/settings-table';
import { appFile } from '../system/app-files';

export type FromWorker = { id: number; call: ServiceCall } | { facts: ScriptFacts };

export type ToWorker =
  | ToScript
  | { id: number; result: unknown }
  | { compile: Source; mode: ScriptMode }
  /** It is shared, so that a clock that is set is right at once. */
  | { clockOffset: Float64Array };

/** Far above what the interpreter allows a script. It is for a hole in that count. */
const HEAP_MEGABYTES = 1024;
/** A script that is not run so soon after its card was loaded is compiled again when its time comes. */
const WAITS_FOR_RUN_MS = 15_000;
const MOST_WAITING = 2;

interface Owner {
  callPlayer: CallPlayer;
  crashed(cause: string): void;
  compiled?(facts: ScriptFacts): void;
}

/** Those that have compiled a script, and have not been asked to run it yet. */
const waiting = new Set<ScriptWorker>();

/** The thread that compiles a script, and then runs it. */
class ScriptWorker implements ScriptThread {
  private readonly worker = new Worker(appFile('dist', 'script-worker.cjs'), {
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });

  constructor(public owner: Owner) {
    const fail = (thrown: unknown): void => {
      waiting.delete(this);
      this.owner.crashed(causeOf(thrown));
    };
    this.worker.on('error', fail).on('message', (message: FromWorker) => {
      if ('facts' in message) this.owner.compiled?.(message.facts);
      else
        this.owner.callPlayer(...message.call).then((result) => this.tell({ id: message.id, result }), fail);
    });
  }

  tell(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  awaitRun(): void {
    this.worker.unref();
    for (const oldest of waiting.add(this)) if (waiting.size > MOST_WAITING) oldest.close();
    setTimeout(() => waiting.has(this) && this.close(), WAITS_FOR_RUN_MS).unref();
  }

  close(): void {
    waiting.delete(this);
    void this.worker.terminate();
  }
}

const compileOnThread: Compile = (source, mode, read) =>
  new Promise((resolve, reject) => {
    const worker: ScriptWorker = new ScriptWorker({
      callPlayer: (_, __, [path]) => read(String(path)),
      crashed: (cause) => reject(new Error(cause)),
      compiled(facts) {
        if (facts.errors.length) worker.close();
        else worker.awaitRun();
        resolve({ facts, compiled: worker });
      },
    });
    worker.tell({ compile: source, mode });
  });

/** For a process that has a picture and inputs to see to meanwhile. */
export const loadingOnThread = (settings: Settings): ScriptLoading => ({
  ...scriptLoadingOf(settings),
  compile: compileOnThread,
});

export function startScriptThread(clockOffset: Float64Array, owner: Owner, compiled: unknown): ScriptThread {
  const worker =
    compiled instanceof ScriptWorker && waiting.delete(compiled) ? compiled : new ScriptWorker(owner);
  worker.owner = owner;
  worker.tell({ clockOffset });
  return worker;
}
