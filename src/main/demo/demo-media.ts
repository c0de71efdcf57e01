import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { appFile, requireInstalled } from '../system/app-files';
import { CHIME_RATE, chimes } from './chimes';

/** Makes files in a scratch folder. Each call gives ffmpeg's arguments for reading what it made. */
export interface DemoMedia {
  picture(svg: string): Promise<string[]>;
  sound(notes: number[], seconds: number): Promise<string[]>;
}

export async function openDemoMedia(folder: string): Promise<DemoMedia> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(readFile(requireInstalled.resolve('@resvg/resvg-wasm/index_bg.wasm')));
  const fontBuffers = await Promise.all(
    [400, 600].map((weight) => readFile(appFile('dist', 'stage', `inter-latin-${weight}-normal.woff2`))),
  );
  let made = 0;
  const save = async (extension: string, bytes: Uint8Array): Promise<string[]> => {
    const name = `part${++made}.${extension}`;
    await writeFile(join(folder, name), bytes);
    return ['-i', name];
  };
  return {
    picture: (svg) => save('png', new Resvg(svg, { font: { fontBuffers } }).render().asPng()),
    sound: async (notes, seconds) => [
      '-f',
      'f32le',
      '-ar',
      `${CHIME_RATE}`,
      ...(await save('raw', chimes(notes, seconds))),
    ],
  };
}
