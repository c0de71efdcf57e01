import { readFileSync } from 'node:fs';
import type { Size } from '../../core/media';
import { appFile } from '../system/app-files';

export type DecodedFormat = 'heic' | 'pdf' | 'tiff';

export interface PictureFacts {
  size: Size;
  pages?: number;
}

export interface Pixels extends Size {
  rgba: Uint8Array;
  /** Its colour profile, if its colours are not plain sRGB. */
  profile?: Uint8Array | undefined;
}

export interface Decoder {
  facts(): PictureFacts;
  /** `screen` is for what has no size of its own. */
  draw(page: number, screen: Size): Promise<Pixels>;
}

/** What the decoder's process is given, as JSON. With no `draw` it prints the picture's facts. */
export interface DecoderRequest {
  format: DecodedFormat;
  path: string;
  draw?: { page: number; screen: Size; ffmpeg: string };
}

export const NEEDS_PASSWORD = 'it needs a password';

export const decoderFile = (name: string): string => appFile('dist', 'decoders', name);

export const readWasm = (name: string): Uint8Array<ArrayBuffer> => readFileSync(decoderFile(`${name}.wasm`));
