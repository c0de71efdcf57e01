import { readFile } from 'node:fs/promises';
import { setFlagsFromString } from 'node:v8';
import { causeOf } from '../../core/problem';
import type { DecodedFormat, Decoder, DecoderRequest } from './decoder';
import { encode } from './encode';

// A process of its own for each picture that neither Chromium nor ffmpeg reads well. It can be ended at any moment, and
// gives all its memory back.

const MOST_MEGABYTES = 1536;
const WASM_PAGES_A_MEGABYTE = 16;

const DECODERS: Record<DecodedFormat, (bytes: Buffer) => Promise<Decoder>> = {
  heic: async (bytes) => (await import('./heic')).openHeic(bytes),
  pdf: async (bytes) => (await import('./pdf')).openPdf(bytes),
  tiff: async (bytes) => (await import('./tiff')).openTiff(bytes),
};

async function answer({ format, path, draw }: DecoderRequest): Promise<Buffer | string> {
  const decoder = await DECODERS[format](await readFile(path));
  return draw
    ? encode(await decoder.draw(draw.page, draw.screen), draw.ffmpeg)
    : JSON.stringify(decoder.facts());
}

setFlagsFromString(`--wasm-max-mem-pages=${MOST_MEGABYTES * WASM_PAGES_A_MEGABYTE}`);
// With nothing in its event loop, Node stands still until all WASM that has run is optimised too.
setInterval(() => undefined, 60_000);
// The libraries print their complaints, which must not get into the picture.
console.log = console.warn = console.error = () => undefined;
answer(JSON.parse(process.argv[2] ?? '') as DecoderRequest).then(
  (output) => process.stdout.write(output, () => process.exit(0)),
  (thrown: unknown) => process.stderr.write(causeOf(thrown).split(/ [`@]/)[0] ?? '', () => process.exit(1)),
);
