import { open } from 'node:fs/promises';
import parseRange from 'range-parser';
import { asBreakOfBody, type ServedFile } from '../system/body';

const CHUNK_BYTES = 256 * 1024;

export async function openToServe(path: string): Promise<ServedFile> {
  const file = await open(path);
  const { size } = await file.stat();
  return {
    size,
    async read(position) {
      const buffer = Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, size - position));
      const { bytesRead } = await file.read(buffer, 0, buffer.length, position);
      if (!bytesRead) throw new Error('the file has become shorter');
      return buffer.subarray(0, bytesRead);
    },
    close: () => file.close(),
  };
}

/**
 * Serves a file, or one range of it. It is read only as fast as it is taken, and closed on cancel. With `keepOpen`, a
 * file that goes on after its range is handed to that, and not closed.
 */
export async function fileResponse(
  file: ServedFile,
  range: string | null,
  headers: Headers,
  keepOpen?: () => void,
): Promise<Response> {
  const { size } = file;
  const ranges = range ? parseRange(size, clampSuffix(range, size), { combine: true }) : -2;
  headers.set('Accept-Ranges', 'bytes');
  if (ranges === -1) {
    await file.close();
    headers.set('Content-Range', `bytes */${size}`);
    return new Response(null, { status: 416, headers });
  }
  const part = ranges !== -2 && ranges.type === 'bytes' && ranges.length === 1 ? ranges[0] : undefined;
  const end = part ? part.end + 1 : size;
  let position = part?.start ?? 0;
  if (part) headers.set('Content-Range', `bytes ${part.start}-${part.end}/${size}`);
  headers.set('Content-Length', String(end - position));

  let isKept = false;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        if (position < end) {
          const bytes = (await file.read(position)).subarray(0, end - position);
          position += bytes.length;
          controller.enqueue(bytes);
        }
        if (position < end) return;
        controller.close();
        isKept = keepOpen !== undefined && end < size;
        if (isKept) keepOpen?.();
        else await file.close();
      } catch (thrown) {
        await file.close();
        throw asBreakOfBody(thrown);
      }
    },
    cancel: () => (isKept ? undefined : file.close()),
  });
  return new Response(body, { status: part ? 206 : 200, headers });
}

/** A suffix longer than the file means all of it, but range-parser refuses one. */
function clampSuffix(range: string, size: number): string {
  return range.replace(/^bytes=-(\d+)$/, (_, count: string) => `bytes=-${Math.min(size, Number(count))}`);
}
