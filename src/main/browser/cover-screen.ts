import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

/** With it, a browser takes DevTools commands on its descriptors 3 and 4. No port is opened. */
export const PIPE_FLAG = '--remote-debugging-pipe';

const LOOKS = 50;
const LOOK_MS = 50;

type Ask = <Result>(method: string, params?: object, sessionId?: string) => Promise<Result>;

function speakTo(commands: Writable, answers: Readable): Ask {
  const waiting = new Map<number | undefined, (result: unknown) => void>();
  let [count, unread] = [0, ''];
  for (const stream of [commands, answers]) stream.on('error', () => undefined);
  answers.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = (unread + chunk).split('\0');
    unread = messages.pop() ?? '';
    for (const message of messages) {
      const { id, result } = JSON.parse(message) as { id?: number; result?: unknown };
      waiting.get(id)?.(result);
      waiting.delete(id);
    }
  });
  return <Result>(method: string, params?: object, sessionId?: string) =>
    new Promise<Result>((resolve) => {
      waiting.set(++count, (result) => resolve(result as Result));
      commands.write(`${JSON.stringify({ id: count, method, params, sessionId })}\0`);
    });
}

/**
 * With no window manager, Chromium takes a pixel off each side of a window that is exactly the screen's size, and lets
 * no page make it larger. This makes it one row taller, which the stage ignores. Call it once the page has loaded.
 */
export async function coverScreen(commands: Writable, answers: Readable): Promise<void> {
  const ask = speakTo(commands, answers);
  const { targetInfos } = await ask<{ targetInfos: { type: string; targetId: string }[] }>(
    'Target.getTargets',
  );
  const targetId = targetInfos.find(({ type }) => type === 'page')?.targetId;
  const { sessionId } = await ask<{ sessionId: string }>('Target.attachToTarget', {
    targetId,
    flatten: true,
  });
  const expression = '({ left: 0, top: 0, width: screen.width, height: screen.height + 1 })';
  const { result } = await ask<{ result: { value: object } }>(
    'Runtime.evaluate',
    { expression, returnByValue: true },
    sessionId,
  );
  await ask('Target.detachFromTarget', { sessionId });
  // The page's own resize takes it out of full screen. Under a window manager it stays there, and is right as it is.
  for (let looks = 0; looks < LOOKS; looks++) {
    const { windowId, bounds } = await ask<{ windowId: number; bounds: { windowState: string } }>(
      'Browser.getWindowForTarget',
      { targetId },
    );
    if (bounds.windowState === 'normal') {
      await ask('Browser.setWindowBounds', { windowId, bounds: result.value });
      return;
    }
    await sleep(LOOK_MS, undefined, { ref: false });
  }
}
