import { readFile } from 'node:fs/promises';
import { appFile } from '../system/app-files';
import { ARROWS, backButton, disc, ICONS, playingTile, tile } from './buttons';
import { FILM_KIOSK_MEDIA, FILM_KIOSK_SUBTITLES } from './film-kiosk';
import { drawing, film, flipBook, MP4, MPEG_2, music, still, type Maker } from './makers';
import { poster, WIDTH, words, type Scene } from './scenery';
import { DAWN, DUNES, HILLS, NIGHT, SEA } from './scenes';

/** Its text files are in `assets/cards`, in a folder of its name. */
export interface DemoCard {
  control: string;
  media: Record<string, Maker>;
  /** Files that need no ffmpeg. */
  others?: () => Promise<Record<string, string | Uint8Array>>;
}

const SEA_TUNE = [0, 7, 12, 16, 14, 7, 9, 12, 19, 16];
const NIGHT_TUNE = [-3, 4, 9, 12, 11, 4, 7, 9, 16, 12];
const CHIMES = music([5, 9, 12, 17, 16, 12], 4);
const [PNG, BMP] = ['-pix_fmt rgb24', '-pix_fmt bgr24'];

const menuButtons = Object.entries(ICONS).flatMap(([name, icon]): [string, Maker][] => {
  const label = name.charAt(0).toUpperCase() + name.slice(1);
  return [
    [`buttons/${name}.png`, drawing(tile(icon, label, false))],
    [`buttons/${name}-on.png`, drawing(tile(icon, label, true))],
  ];
});

/** The scene as a screen that many places to the right sees it. */
const panelOf = (scene: Scene, places: number): Scene => ({
  ...scene,
  sun: { ...scene.sun, x: WIDTH / 2 - places * WIDTH },
});

const threeSlides = (line: string, more = ''): DemoCard['media'] => ({
  'one.jpg': still(DAWN, words('One', [line]) + more),
  'two.jpg': still(HILLS, words('Two', [line]) + more),
  'three.jpg': still(DUNES, words('Three', [line]) + more),
});

export const CARDS = {
  demo: {
    control: 'autoplay.csv',
    media: {
      'sea.mpg': film(SEA, words('Vitrine', ['Touch the screen, or click, to begin.']), SEA_TUNE, MPEG_2),
      'menu.png': still(DAWN, words('Choose one', ['This kiosk is a small spreadsheet, autoplay.csv.']), PNG),
      ...Object.fromEntries(menuButtons),
      'buttons/playing.png': flipBook(playingTile('Playing'), 10),
      'buttons/back.png': drawing(backButton(false)),
      'buttons/back-on.png': drawing(backButton(true)),
      'night.mp4': film(
        NIGHT,
        words('A film', ['It was waiting on its first frame.', 'Touch to go back.']),
        NIGHT_TUNE,
        MP4,
      ),
      'hills.jpg': still(HILLS, words('A slide show', ['It moves on by itself, or at a touch.'])),
      'dunes.bmp': still(
        DUNES,
        words('Make your own', ['Copy videos and pictures onto a stick, and plug it in.']),
        BMP,
      ),
      'chimes.mp3': CHIMES,
    },
  },
  playlist: {
    control: 'autoplay.bsp',
    media: {
      'welcome.png': still(DAWN, words('Vitrine', ['Plug in a USB stick and it plays.']), PNG),
      'sea.mpg': film(
        SEA,
        words('Old cards play', ['This is MPEG-2 with AC-3 sound, as in 2008.']),
        SEA_TUNE,
        MPEG_2,
      ),
      'night.mp4': film(
        NIGHT,
        words('So do new ones', ['This is an MP4, and it followed without a gap.']),
        NIGHT_TUNE,
        MP4,
      ),
      'hills.jpg': still(HILLS, words('Pictures and sound', ['A slide show, with an MP3 played over it.'])),
      'dunes.bmp': still(
        DUNES,
        words('Make your own', ['To set the order, list the files in autoplay.bsp.']),
        BMP,
      ),
      'chimes.mp3': CHIMES,
    },
  },
  slideshow: { control: 'autoplay.csv', media: threeSlides('The next picture comes by itself.') },
  'touch-slideshow': {
    control: 'autoplay.csv',
    media: threeSlides('Touch the right side to go on, or the left to go back.', ARROWS),
  },
  buttons: {
    control: 'autoplay.csv',
    media: {
      'menu.jpg': still(
        DAWN,
        words('Press a button', ['Button 0, or F1: the sea.', 'Button 1, or F2: the night.']),
      ),
      'sea.mp4': film(SEA, words('The sea', []), SEA_TUNE, MP4),
      'night.mp4': film(NIGHT, words('The night', []), NIGHT_TUNE, MP4),
    },
  },
  rollovers: {
    control: 'autoplay.csv',
    media: {
      'menu.jpg': still(DAWN, words('Rollovers', ['Move the pointer over a button, and click.'])),
      'hills-off.png': drawing(tile(ICONS.slides, 'Hills', false)),
      'hills-on.png': drawing(tile(ICONS.slides, 'Hills', true)),
      'dunes-off.png': drawing(disc(ICONS.slides, 'Dunes', false)),
      'dunes-on.png': drawing(disc(ICONS.slides, 'Dunes', true)),
      'hills.jpg': still(HILLS, words('Hills', ['Touch anywhere to go back.'])),
      'dunes.jpg': still(DUNES, words('Dunes', ['Touch anywhere to go back.'])),
    },
  },
  foyer: {
    control: 'autoplay.bsp',
    media: {
      'sea.mp4': film(
        { ...SEA, sun: { ...SEA.sun, x: 900, y: 440 } },
        `<g transform="translate(190 110)">${words('The Coast Museum', ['Life between the tides'])}</g>`,
        SEA_TUNE,
        MP4,
      ),
      'posters/1.jpg': drawing(
        poster(DUNES, 'Dunes', ['In the long gallery', 'until 30 September']),
        '-q:v 2',
      ),
      'posters/2.jpg': drawing(
        poster(HILLS, 'Cliff walks', ['Saturdays at 10:00,', 'for all ages']),
        '-q:v 2',
      ),
      'posters/3.jpg': drawing(
        poster(DAWN, 'Early birds', ['Watch the waders', 'on the first Sunday']),
        '-q:v 2',
      ),
    },
  },
  'film-kiosk': {
    control: 'autoplay.csv',
    media: FILM_KIOSK_MEDIA,
    others: () => Promise.resolve(FILM_KIOSK_SUBTITLES),
  },
  quiz: {
    control: 'autoplay.csv',
    media: {
      'start.jpg': still(SEA, words('The coast quiz', ['Three questions. Touch the screen to begin.'])),
    },
    others: async () => ({
      'inter.woff2': await readFile(appFile('dist', 'stage', 'inter-latin-600-normal.woff2')),
    }),
  },
  triptych: {
    control: 'screen1/autoplay.bsp',
    media: Object.fromEntries(
      [1, 2, 3].flatMap((screen): [string, Maker][] => {
        const part = (scene: Scene): Scene => panelOf(scene, screen - 2);
        const caption = (title: string): string =>
          screen === 1 ? words(title, ['One work on three screens']) : '';
        return [
          [
            `screen${screen}/1-day.mp4`,
            film(part(SEA), caption('Day'), SEA_TUNE, screen === 2 ? MP4 : `${MP4} -af volume=0`),
          ],
          [
            `screen${screen}/2-night.mp4`,
            film(part(NIGHT), caption('Night'), NIGHT_TUNE, screen === 2 ? MP4 : `${MP4} -af volume=0`),
          ],
        ];
      }),
    ),
  },
  'script-kiosk': {
    control: 'autorun.brs',
    media: {
      'menu.jpg': still(DAWN, words('A script', ['Touch the left for the sea, or the right for the night.'])),
      'sea.mp4': film(SEA, words('The sea', []), SEA_TUNE, MP4),
      'night.mp4': film(NIGHT, words('The night', []), NIGHT_TUNE, MP4),
    },
  },
  'script-zones': {
    control: 'autorun.brs',
    media: {
      'sea.mp4': film(SEA, words('Zones', ['A film, pictures, a clock and a ticker.']), SEA_TUNE, MP4),
      'slides/hills.jpg': still(HILLS, ''),
      'slides/dunes.jpg': still(DUNES, ''),
    },
  },
  'script-classic': {
    control: 'autorun.bas',
    media: { 'sea.mpg': film(SEA, words('Classic BASIC', ['Press button 0, or F1.']), SEA_TUNE, MPEG_2) },
  },
  'opening-hours': {
    control: 'autoschedule.txt',
    media: {
      'welcome.jpg': still(HILLS, words('Welcome', ['We are open until 18:00.'])),
      'today.jpg': still(DUNES, words('On today', ['Dunes, in the long gallery.'])),
      'closed.jpg': still(NIGHT, words('Closed', ['We are open from Tuesday to Sunday, 09:00 to 18:00.'])),
    },
  },
} satisfies Record<string, DemoCard>;

export type CardName = keyof typeof CARDS;
