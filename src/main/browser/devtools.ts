import type { Readable, Writable } from 'node:stream';
import { SCREENSHOT } from '../../core/fleet/topics';

/** With it, a browser takes DevTools commands on its descriptors 3 and 4. No port is opened. */
export const PIPE_FLAG = '--remote-debugging-pipe';

export type Ask = <Result>(method: string, params?: object, sessionId?: string) => Promise<Result>;

export function speakTo(commands: Writable, answers: Readable): Ask {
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

export async function findStage(ask: Ask): Promise<string | undefined> {
  const { targetInfos } = await ask<{ targetInfos: { type: string; targetId: string }[] }>(
    'Target.getTargets',
  );
  return targetInfos.find(({ type }) => type === 'page')?.targetId;
}

export async function askStage<Result>(ask: Ask, method: string, params: object): Promise<Result> {
  const target = { targetId: await findStage(ask), flatten: true };
  const { sessionId } = await ask<{ sessionId: string }>('Target.attachToTarget', target);
  const result = await ask<Result>(method, params, sessionId);
  await ask('Target.detachFromTarget', { sessionId });
  return result;
}

/** It is taken at its full size and scaled down afterwards, since Chromium resizes the page itself for a scaled one. */
export async function screenshotBy(ask: Ask): Promise<Uint8Array> {
  const { data } = await askStage<{ data: string }>(ask, 'Page.captureScreenshot', {
    format: 'jpeg',
    quality: 90,
  });
  const { result } = await askStage<{ result: { value: number[] } }>(ask, 'Runtime.evaluate', {
    expression: `(${SCALE_DOWN})(${JSON.stringify(data)}, ${JSON.stringify(SCREENSHOT)})`,
    ...{ awaitPromise: true, returnByValue: true },
  });
  return Uint8Array.from(result.value);
}

const SCALE_DOWN = `async (data, { longestSide, quality }) => {
  const whole = await createImageBitmap(new Blob([Uint8Array.from(atob(data), (one) => one.charCodeAt(0))]));
  const scale = longestSide / Math.max(whole.width, whole.height);
  const canvas = new OffscreenCanvas(Math.round(whole.width * scale), Math.round(whole.height * scale));
  Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' }).drawImage(whole, 0, 0, canvas.width, canvas.height);
  whole.close();
  const small = await canvas.convertToBlob({ type: 'image/jpeg', quality: quality / 100 });
  return [...new Uint8Array(await small.arrayBuffer())];
}`;
