import { constants } from 'node:fs';
import { copyFile, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { foldName } from '../../core/card/names';
import { appFile } from '../app-files';
import { runChild } from '../child-process';
import { FFMPEG_QUIET } from '../media/media-engine';
import { makeFolder } from '../make-folder';
import { plainCause } from '../system-errors';
import { CHIME_RATE, chimes } from './chimes';
import { filmSheets, stillPicture, words, type Scene } from './scenery';
import { DAWN, DUNES, HILLS, NIGHT, SEA } from './scenes';

/** Makes files in a scratch folder. Each call gives ffmpeg's arguments for reading what it made. */
interface Workshop {
  picture(svg: string): Promise<string[]>;
  sound(notes: number[], seconds: number): Promise<string[]>;
}

type Maker = (workshop: Workshop) => Promise<string[]>;

const TEXT_FILES = ['night.srt', 'slides.bsp', 'autoplay.bsp'];
const FILM = { seconds: 6, rate: 30 };

const still =
  (scene: Scene, caption: string, options: string): Maker =>
  async (workshop) => [...(await workshop.picture(stillPicture(scene, caption))), ...options.split(' ')];

const film =
  (scene: Scene, caption: string, notes: number[], options: string): Maker =>
  async (workshop) => {
    const inputs: string[] = [];
    for (const sheet of filmSheets(scene, caption)) inputs.push(...(await workshop.picture(sheet)));
    const frames = FILM.seconds * FILM.rate;
    const toVideo = 'scale=out_color_matrix=bt709';
    const steps = scene.ridges.map(({ period }, index) => {
      const slide = `overlay=x=-round(t*${FILM.rate})*${period / frames}`;
      return `[${index + 1}]${toVideo},format=yuva420p[ridge${index}];[step${index}][ridge${index}]${slide}[step${index + 1}]`;
    });
    const backdrop = `[0]${toVideo},format=yuv420p,loop=${frames - 1}:1,settb=1/${FILM.rate},setpts=N[step0]`;
    return [
      ...[...inputs, ...(await workshop.sound(notes, FILM.seconds))],
      ...[
        '-filter_complex',
        [backdrop, ...steps].join(';'),
        '-map',
        `[step${steps.length}]`,
        '-map',
        `${steps.length + 1}:a`,
      ],
      ...`-r ${FILM.rate} -colorspace bt709 -ac 2 ${options}`.split(' '),
    ];
  };

const MEDIA: Record<string, Maker> = {
  'welcome.png': still(DAWN, words('Vitrine', ['Plug in a USB stick and it plays.']), '-pix_fmt rgb24'),
  'sea.mpg': film(
    SEA,
    words('Old cards play', ['This is MPEG-2 with AC-3 sound, as in 2008.']),
    [0, 7, 12, 16, 14, 7, 9, 12, 19, 16],
    '-c:v mpeg2video -q:v 2 -c:a ac3 -f vob',
  ),
  'night.mp4': film(
    NIGHT,
    words('So do new ones', ['This is an MP4, and it followed without a gap.']),
    [-3, 4, 9, 12, 11, 4, 7, 9, 16, 12],
    '-c:v libx264 -preset veryfast -crf 18 -c:a aac -movflags faststart',
  ),
  'hills.jpg': still(
    HILLS,
    words('Pictures and sound', ['A slide show, with an MP3 played over it.']),
    '-q:v 2',
  ),
  'dunes.bmp': still(
    DUNES,
    words('Make your own', [
      'Copy videos and pictures onto a stick.',
      'To set their order, list them in autoplay.bsp.',
    ]),
    '-pix_fmt bgr24',
  ),
  'chimes.mp3': async (workshop) => [
    ...(await workshop.sound([5, 9, 12, 17, 16, 12], 4)),
    '-ac',
    '2',
    '-q:a',
    '4',
  ],
};

async function openWorkshop(folder: string): Promise<Workshop> {
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(readFile(createRequire(appFile('package.json')).resolve('@resvg/resvg-wasm/index_bg.wasm')));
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

async function refuseToOverwrite(folder: string, names: string[]): Promise<void> {
  const present = await readdir(folder);
  const taken = present.filter((name) => names.includes(foldName(name)));
  if (taken.length) throw new Error(`it already holds ${taken.join(', ')}, and no file is overwritten`);
}

/** Draws, composes and encodes the demo card. Gives the names of its files. */
export async function writeDemoCard(folder: string, ffmpeg: string): Promise<string[]> {
  // The playlist goes last, so that a player that is watching the folder finds it complete.
  const names = [...Object.keys(MEDIA), ...TEXT_FILES];
  const scratch = await mkdtemp(join(tmpdir(), 'vitrine-demo-'));
  try {
    await makeFolder(folder);
    await refuseToOverwrite(folder, names);
    const workshop = await openWorkshop(scratch);
    for (const [name, make] of Object.entries(MEDIA)) {
      await runChild(ffmpeg, [...FFMPEG_QUIET, ...(await make(workshop)), name], { cwd: scratch });
    }
    for (const name of names) {
      const from = name in MEDIA ? join(scratch, name) : appFile('assets', 'demo', name);
      await copyFile(from, join(folder, name), constants.COPYFILE_EXCL);
    }
    return names;
  } catch (thrown) {
    const message = `the demo card cannot be written to ${folder}: ${plainCause(thrown)}. Choose another folder.`;
    throw new Error(message, { cause: thrown });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
