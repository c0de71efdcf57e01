import { appFile } from '../system/app-files';
import { runChild } from '../system/child-process';
import type { DecodedFormat, DecoderRequest, PictureFacts } from './decoder';

const FACTS_TIMEOUT_MS = 20_000;
/**
 * While WASM loads, and at its exit, Node waits for its compiling threads. One of those may be waiting for it to collect
 * garbage, which hung one run in fifty (nodejs/node#54918).
 */
const NO_DEADLOCK = '--no-concurrent-recompilation';

export const decoderCommand = (
  request: DecoderRequest,
): { program: string; args: string[]; env: Record<string, string> } => ({
  program: process.execPath,
  args: [NO_DEADLOCK, appFile('dist', 'picture-decoder.cjs'), JSON.stringify(request)],
  // In the player, this program is Electron.
  env: { ELECTRON_RUN_AS_NODE: '1' },
});

export async function factsOfPicture(format: DecodedFormat, path: string): Promise<PictureFacts> {
  const { program, args, env } = decoderCommand({ format, path });
  return JSON.parse(
    await runChild(program, args, { env, timeoutMs: FACTS_TIMEOUT_MS, isLasting: true }),
  ) as PictureFacts;
}
