import { requireInstalled } from '../system/app-files';
import { decoderFile, readWasm, type Decoder } from './decoder';

interface HeifImage {
  get_width(): number;
  get_height(): number;
  is_primary(): boolean;
  display(into: { data: Uint8Array }, done: (filled: unknown) => void): void;
}

type LoadLibheif = (options: { wasmBinary: Uint8Array }) => {
  HeifDecoder: new () => { decode(bytes: Uint8Array): HeifImage[] };
};

const HEAD_BYTES = 256 * 1024;

/** A phone's photo is in Display P3, and would look pale without it. */
function profileIn(bytes: Buffer): Uint8Array | undefined {
  const at = bytes.subarray(0, HEAD_BYTES).indexOf('colrprof', 4, 'latin1');
  return at < 0 ? undefined : bytes.subarray(at + 8, at - 4 + bytes.readUInt32BE(at - 4));
}

export function openHeic(bytes: Buffer): Decoder {
  const { HeifDecoder } = (requireInstalled(decoderFile('libheif.cjs')) as LoadLibheif)({
    wasmBinary: readWasm('libheif'),
  });
  const images = new HeifDecoder().decode(bytes);
  const image = images.find((one) => one.is_primary()) ?? images[0];
  if (!image) throw new Error('no picture is found in it');
  const size = { width: image.get_width(), height: image.get_height() };
  return {
    facts: () => ({ size }),
    async draw() {
      const rgba = new Uint8Array(4 * size.width * size.height);
      if (!(await new Promise((done) => image.display({ data: rgba }, done))))
        throw new Error('its picture cannot be decoded');
      return { ...size, rgba, profile: profileIn(bytes) };
    },
  };
}
