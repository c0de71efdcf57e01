import type { DemoMedia } from './demo-media';
import { filmSheets, stillPicture, type Scene } from './scenery';

/** Gives ffmpeg's arguments for making one media file. */
export type Maker = (media: DemoMedia) => Promise<string[]>;

const FILM = { seconds: 6, rate: 30 };

export const MPEG_2 = '-c:v mpeg2video -q:v 2 -c:a ac3 -f vob';
export const MP4 = '-c:v libx264 -preset veryfast -crf 18 -c:a aac -movflags faststart';

export const drawing =
  (svg: string, options = '-pix_fmt rgba'): Maker =>
  async (media) => [...(await media.picture(svg)), ...options.split(' ')];

export const still = (scene: Scene, caption: string, options = '-q:v 2'): Maker =>
  drawing(stillPicture(scene, caption), options);

export const music =
  (notes: number[], seconds: number): Maker =>
  async (media) => [...(await media.sound(notes, seconds)), ...'-ac 2 -q:a 4'.split(' ')];

/** A picture that moves: these drawings, round and round. */
export const flipBook =
  (drawings: string[], rate: number): Maker =>
  async (media) => {
    const inputs: string[] = [];
    for (const svg of drawings) inputs.push(...(await media.picture(svg)));
    const graph = `concat=n=${drawings.length},settb=1/${rate},setpts=N`;
    return [...inputs, '-filter_complex', graph, ...`-r ${rate} -pix_fmt rgba -plays 0 -f apng`.split(' ')];
  };

/** Each of `others` is the tune of one more sound track. */
export const film =
  (scene: Scene, caption: string, notes: number[], options: string, ...others: number[][]): Maker =>
  async (media) => {
    const inputs: string[] = [];
    for (const sheet of filmSheets(scene, caption)) inputs.push(...(await media.picture(sheet)));
    for (const tune of [notes, ...others]) inputs.push(...(await media.sound(tune, FILM.seconds)));
    const frames = FILM.seconds * FILM.rate;
    const toVideo = 'scale=out_color_matrix=bt709';
    const steps = scene.ridges.map(({ period }, index) => {
      const slide = `overlay=x=-round(t*${FILM.rate})*${period / frames}`;
      return `[${index + 1}]${toVideo},format=yuva420p[ridge${index}];[step${index}][ridge${index}]${slide}[step${index + 1}]`;
    });
    const backdrop = `[0]${toVideo},format=yuv420p,loop=${frames - 1}:1,settb=1/${FILM.rate},setpts=N[step0]`;
    const sounds = [notes, ...others].flatMap((_, track) => ['-map', `${steps.length + 1 + track}:a`]);
    return [
      ...[
        ...inputs,
        '-filter_complex',
        [backdrop, ...steps].join(';'),
        '-map',
        `[step${steps.length}]`,
        ...sounds,
      ],
      ...`-r ${FILM.rate} -colorspace bt709 -ac 2 ${options}`.split(' '),
    ];
  };
