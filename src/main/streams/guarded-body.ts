import { describeBytes } from '../../core/limits';
import { asBreakOfBody } from '../system/body';

const SILENCE_PATIENCE_MS = 10_000;

/** A server's answer, cut off if it never ends or stops coming. `failed` hears why. */
export function guardedBody(
  { body }: Response,
  mostBytes: number,
  failed: (thrown: unknown) => void = () => undefined,
  subject = 'a part of it',
): ReadableStream<Uint8Array> {
  const reader = body?.getReader();
  let bytes = 0;
  return new ReadableStream({
    async pull(controller) {
      let timer: NodeJS.Timeout | undefined;
      const silence = new Promise<never>((_, reject) => {
        timer = setTimeout(() => reject(new Error('the server stopped sending')), SILENCE_PATIENCE_MS);
      });
      try {
        const chunk = (await Promise.race([reader?.read(), silence]))?.value;
        bytes += chunk?.length ?? 0;
        if (bytes > mostBytes) throw new Error(`${subject} is over the limit of ${describeBytes(mostBytes)}`);
        if (chunk) controller.enqueue(chunk);
        else controller.close();
      } catch (thrown) {
        void reader?.cancel().catch(() => undefined);
        // Once the reader has left, this is no fault of the stream.
        if (controller.desiredSize) failed(thrown);
        throw asBreakOfBody(thrown);
      } finally {
        clearTimeout(timer);
      }
    },
    cancel: () => reader?.cancel().catch(() => undefined),
  });
}
