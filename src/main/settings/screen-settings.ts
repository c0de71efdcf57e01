import * as z from 'zod/mini';
import { parseAddress } from '../../core/card/values';
import type { Rotation } from '../../core/media';
import { parseGap, parseGrid } from '../../core/stage/wall';
import type { Role } from '../../core/sync/member';
import { flag, parsed, restarting, setting, text, whole, type Setting } from './setting';

/** Of one PC. */
export const MOST_SCREENS = 8;
export const SYNC_PORT = 21_080;
/** After the port that all share, each player on a machine takes one of these for itself. */
export const OWN_PORTS = 9;

export const ROTATION = setting<Rotation>({
  schema: z.literal([0, 90, 180, 270]),
  default: 0,
  takes: '0, 90, 180 or 270',
  help: 'Turns the picture clockwise, for a screen mounted on its side.',
});

const TOUCH_PANEL = text(
  "a touch panel's number from 1, or part of its name or USB path",
  'On a Linux kiosk with several screens, the touch panel that lies on this one.',
);

export function parsePeers(list: string): string[] | undefined {
  const peers = list
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(parseAddress);
  return peers.every((peer) => peer !== undefined) ? peers : undefined;
}

type OtherScreen = `screen${2 | 3 | 4 | 5 | 6 | 7 | 8}`;
type OtherScreens = Record<`${OtherScreen}.${'display' | 'sound' | 'touch'}`, Setting<string>> &
  Record<`${OtherScreen}.rotate`, Setting<Rotation | -1>>;

/** `index` counts this PC's screens from 0. */
export const otherScreen = (index: number): OtherScreen => `screen${index + 1}` as OtherScreen;

function otherScreens(): OtherScreens {
  const own = {
    display: restarting(
      'window',
      text("a screen's name, or its number from 1", "This PC's second screen. There are screen2 to screen8."),
    ),
    rotate: setting<Rotation | -1>({
      schema: z.literal([-1, 0, 90, 180, 270]),
      default: -1,
      takes: '0, 90, 180 or 270, or -1 for the same as display.rotate',
      help: 'Turns the picture on that screen.',
    }),
    sound: text("a sound device's name", 'Where the sound of that screen goes.'),
    touch: TOUCH_PANEL,
  };
  const entries = Array.from({ length: MOST_SCREENS - 1 }, (_, at) =>
    Object.entries(own).map(([name, one]) => [
      `${otherScreen(at + 1)}.${name}`,
      { ...one, isOneOfMany: at > 0 },
    ]),
  );
  return Object.fromEntries(entries.flat()) as OtherScreens;
}

export const SCREEN_SETTINGS = {
  'sync.group': restarting('card', {
    ...text('a name of up to 60 characters', 'Players with the same one play in step.'),
    schema: z.string().check(z.maxLength(60)),
  }),
  'sync.role': setting<Role>({
    schema: z.literal(['auto', 'leader', 'follower']),
    default: 'auto',
    takes: 'auto, leader or follower',
    help: 'Whether this player leads its group whenever it can, or never does.',
  }),
  'sync.key': restarting('card', {
    ...text('a line of text', "The group's messages are signed with it, and any others are ignored."),
    isSecret: true,
  }),
  'sync.peers': parsed(
    parsePeers,
    '',
    'IPv4 addresses with commas between',
    'Players to send to, where the network drops broadcasts.',
  ),
  'sync.port': restarting(
    'card',
    whole(
      1024,
      65_535 - OWN_PORTS,
      SYNC_PORT,
      `The group uses this UDP port, and the ${OWN_PORTS} after it.`,
    ),
  ),
  'sync.delayMs': restarting(
    'card',
    whole(
      -1000,
      1000,
      0,
      'How slow this display or amplifier is. The player plays that much ahead of its group.',
    ),
  ),
  'sync.firstScreen': restarting(
    'card',
    whole(1, 99, 1, "The folder of a card for several screens that this PC's first screen shows."),
  ),
  'sync.together': restarting(
    'card',
    flag('The folders of a card for several screens move together, item by item.', true),
  ),
  'wall.grid': restarting(
    'card',
    parsed(
      parseGrid,
      '',
      'columns and rows, such as 2x2',
      'This screen shows one tile of a wall of that many.',
    ),
  ),
  'wall.tile': restarting('card', whole(1, 256, 1, 'Which tile that is, counted by rows from the top left.')),
  'wall.gap': parsed(
    parseGap,
    '0',
    'percent across and down, such as 1.5x3.2',
    'What the frames hide between two tiles, in percent of one.',
  ),
  'touch.panel': TOUCH_PANEL,
  ...otherScreens(),
};
