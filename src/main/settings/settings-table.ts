import { hostname } from 'node:os';
import * as z from 'zod/mini';
import { closest, didYouMean } from '../../core/card/suggest';
import { parseVideoMode, VIDEO_MODE_HELP } from '../../core/card/video-mode';
import { quote } from '../../core/problem';
import type { Preferences } from '../../core/run/host/host';
import { SCRIPT_MODES, type ScriptMode } from '../../core/script/language/dialect';
import type { ScriptLoading } from '../../core/script/load';
import { DEFAULT_SCRIPT_OPTIONS } from '../../core/script/runtime/link';
import { withoutSecrets } from '../../core/secrets';
import { parseGap, parseGrid, type Wall } from '../../core/stage/wall';
import { DEVICE_SETTINGS } from './device-settings';
import { NETWORK_SETTINGS } from './network-settings';
import { hashPin, isHashedPin, isPin, PIN_HELP } from './pin';
import { otherScreen, ROTATION, SCREEN_SETTINGS } from './screen-settings';
import { flag, parsed, restarting, setting, text, whole } from './setting';
import { parsePublicKey } from './update-keys';

/** The file on a stick that holds `drives.key`. */
export const KEY_FILE = 'vitrine-key.txt';

/** About 3,000 years. */
const MOST_OFFSET_MS = 1e14;

export const SETTINGS = {
  'drives.watch': restarting(
    'sticks',
    text('a folder', 'A folder whose subfolders count as sticks, in place of real ones.'),
  ),
  'drives.keep': restarting(
    'sticks',
    flag('Copies a stick that has a control file into the player, so that it can be taken away.'),
  ),
  'drives.key': restarting('sticks', {
    ...text('a line of text', `Only a stick whose ${KEY_FILE} holds this text is played.`),
    isSecret: true,
  }),
  'display.screen': restarting(
    'window',
    text("a screen's name, or its number from 1", 'The screen to play on, in place of the main one.'),
  ),
  'display.rotate': ROTATION,
  'display.videomode': restarting(
    'card',
    parsed(parseVideoMode, 'auto', VIDEO_MODE_HELP, 'The canvas for cards that set no video mode.'),
  ),
  'touch.ignoreFlip': restarting(
    'card',
    flag('Ignores FLIPELO, for an old card on a panel that is not reversed.'),
  ),
  'sound.volume': whole(0, 100, 100, "The overall volume. A card's own volume is a share of it."),
  'media.cacheMegabytes': whole(
    0,
    10_000_000,
    10_240,
    'The most that converted media may take in the data folder.',
  ),
  'media.longestSide': whole(
    320,
    8192,
    1920,
    'Video that must be converted is scaled down to this many pixels.',
  ),
  'media.deinterlace': setting<'auto' | 'fields' | 'frames'>({
    schema: z.literal(['auto', 'fields', 'frames']),
    default: 'auto',
    takes: 'auto, fields or frames',
    help: 'Whether interlaced video gets a picture for each field, or for each pair of them.',
  }),
  'media.ffmpeg': restarting(
    'player',
    text('a path', 'The ffmpeg to use, in place of the one on the PATH or the bundled one.'),
  ),
  'media.ffprobe': restarting(
    'player',
    text('a path', 'The ffprobe to use, in place of the one on the PATH or the bundled one.'),
  ),
  'browser.path': restarting('player', text('a path', 'The browser to use when playing without Electron.')),
  'browser.flags': restarting(
    'player',
    text('flags with spaces between', 'More Chromium flags, for Electron and browser alike.'),
  ),
  'operator.pin': setting<string>({
    schema: z.pipe(
      z.string().check(z.refine((value) => !value || isPin(value) || isHashedPin(value))),
      z.transform((value) => (isPin(value) ? hashPin(value) : value)),
    ),
    default: '',
    takes: PIN_HELP,
    help: 'Once it is set, Ctrl+Q does nothing, and the operator screen is read-only until the PIN is typed. Only a hash of it is stored.',
    isSecret: true,
  }),
  'operator.closeSeconds': whole(
    2,
    3600,
    60,
    'The operator screen closes when it has been left for this long.',
  ),
  'recovery.hangSeconds': restarting(
    'player',
    whole(3, 600, 12, 'A stage or player that has not answered for this long is started again.'),
  ),
  'update.key': parsed(
    parsePublicKey,
    '',
    'the public key that "vitrine update key" prints',
    'An update must be signed with the private key that belongs to it. While it is not set, updates are off.',
  ),
  'network.lan': restarting(
    'card',
    flag("Lets a card's messages, streams, feeds and web pages reach beyond this machine."),
  ),
  'shell.port': text('a device path', 'The serial port for the shell, at 115200 baud, 8N1.'),
  'script.mode': restarting<ScriptMode>('card', {
    schema: z.literal(SCRIPT_MODES),
    default: 'auto',
    takes: 'auto, classic or modern',
    help: 'How scripts are run, in place of what their name and text suggest.',
  }),
  'script.runVendors': restarting(
    'card',
    flag("Runs the vendor's own autoplay script, which is otherwise skipped."),
  ),
  'script.model': restarting('card', {
    ...text('a name', 'The model that scripts are told they run on.'),
    default: DEFAULT_SCRIPT_OPTIONS.model,
  }),
  'script.version': restarting('card', {
    ...text('a version', 'The software version that scripts are told they run on.'),
    default: DEFAULT_SCRIPT_OPTIONS.version,
  }),
  'clock.offsetMs': whole(
    -MOST_OFFSET_MS,
    MOST_OFFSET_MS,
    0,
    "How far the player's clock is ahead of the machine's. The shell's date command sets it.",
  ),
  ...SCREEN_SETTINGS,
  ...DEVICE_SETTINGS,
  ...NETWORK_SETTINGS,
};

export type SettingKey = keyof typeof SETTINGS;
export type Settings = { [Key in SettingKey]: (typeof SETTINGS)[Key]['default'] };

export const SETTING_KEYS = Object.keys(SETTINGS) as SettingKey[];
export const DEFAULT_SETTINGS = Object.fromEntries(
  SETTING_KEYS.map((key) => [key, SETTINGS[key].default]),
) as Settings;

export function preferencesOf(settings: Settings): Preferences {
  return {
    defaultCanvas: parseVideoMode(settings['display.videomode']) ?? 'screen',
    ignoresFlip: settings['touch.ignoreFlip'],
    scriptOptions: {
      mode: settings['script.mode'],
      model: settings['script.model'],
      version: settings['script.version'],
    },
    hasSerialPort: settings['serial.port'] !== '',
    reachesLan: settings['network.lan'],
  };
}

export const scriptLoadingOf = (settings: Settings): ScriptLoading => ({
  mode: settings['script.mode'],
  runsVendors: settings['script.runVendors'],
});

/** The settings as one of this PC's screens has them, counted from 0. */
export function settingsOfScreen(settings: Settings, index: number): Settings {
  if (!index) return settings;
  const own = otherScreen(index);
  const [rotation, sound] = [settings[`${own}.rotate`], settings[`${own}.sound`]];
  return {
    ...settings,
    ...(rotation !== -1 && { 'display.rotate': rotation }),
    ...(sound && { 'sound.output': sound }),
    'display.screen': settings[`${own}.display`],
    'touch.panel': settings[`${own}.touch`],
    'wall.tile': settings['wall.tile'] + index,
    'sound.ac3': '',
  };
}

/** Undefined for a screen that is no tile of one. */
export function wallOf(settings: Settings): Wall | undefined {
  const [grid, gap] = [parseGrid(settings['wall.grid']), parseGap(settings['wall.gap'])];
  const tile = settings['wall.tile'] - 1;
  return grid && gap && tile < grid.columns * grid.rows ? { ...grid, tile, gap } : undefined;
}

export const describeValue = (key: SettingKey, value: unknown): string =>
  value && SETTINGS[key].isSecret ? 'set' : withoutSecrets(JSON.stringify(value));

export const nameOfPlayer = (settings: Settings): string => settings['player.name'] || hostname();

/** Makes local time in this process, and in those that it starts, that of `clock.timeZone`. */
export function useTimeZone({ 'clock.timeZone': timeZone }: Settings): void {
  if (timeZone) process.env.TZ = new Intl.DateTimeFormat('en', { timeZone }).resolvedOptions().timeZone;
}

export class BadSetting extends Error {}

export function parseKey(name: string): SettingKey {
  const key = SETTING_KEYS.find((known) => known.toLowerCase() === name.trim().toLowerCase());
  if (key) return key;
  const inFull = SETTING_KEYS.find((known) => known.toLowerCase().endsWith(`.${name.toLowerCase()}`));
  const fix = didYouMean(inFull ?? closest(name, SETTING_KEYS), 'Run "vitrine settings" to list them.');
  throw new BadSetting(`there is no setting ${quote(name)}. ${fix}`);
}

/** A value as it is typed on a command line. */
function fromText(key: SettingKey, typed: string): unknown {
  const kind = typeof SETTINGS[key].default;
  if (kind === 'number') return typed.trim() ? Number(typed) : NaN;
  if (kind !== 'boolean') return typed;
  return /^(true|on|yes|1)$/i.test(typed) || (/^(false|off|no|0)$/i.test(typed) ? false : typed);
}

/** One setting, checked. Throws `BadSetting`. */
export function parseSetting(name: string, value: unknown): Partial<Settings> {
  const key = parseKey(name);
  const { data, success } = SETTINGS[key].schema.safeParse(
    typeof value === 'string' ? fromText(key, value) : value,
  );
  if (success) return { [key]: data };
  // In an address that cannot be read, the password cannot be told from the rest.
  const given = typeof value === 'string' && value.includes('@') ? '' : `, not ${JSON.stringify(value)}`;
  throw new BadSetting(`${key} takes ${SETTINGS[key].takes}${given}.`);
}
