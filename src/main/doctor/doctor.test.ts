import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bundledPath, Tools } from '../media/tools';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { scratch } from '../testing/scratch';
import { checkClock, checkDevices, checkDisk } from './machine';
import { checkDecoding, checkDisplay, checkFfmpeg } from './picture';
import { checkAbsentPlayer, checkRunningPlayer } from './player';
import { checkSound } from './sound';

const NOTHING = { serial: [], hid: [], gpio: [], sound: [], problems: [] };
const tools = (ffmpeg) => new Tools({ ffmpeg, ffprobe: '' }, expect.unreachable);
const player = { screens: [{ name: 'HDMI-1', about: '8x6', isInUse: true }], hardwareCodecs: ['H.264'] };
const unplugged = { ...DEFAULT_SETTINGS, 'serial.port': '/dev/not-there' };
const sink = (changes) => ({
  name: 'jack',
  description: 'Jack',
  channels: 2,
  isDefault: true,
  volume: [100, 100],
  ...changes,
});
const sound = (sinks, settings) => checkSound(sinks, undefined, { ...DEFAULT_SETTINGS, ...settings });
const spare = sink({ name: 'usb', isDefault: false, isMuted: true });
const running = (showing) => checkRunningPlayer({ version: '1.0.0', showing });

it.each([
  ['a player with a card', () => running({ hasStage: true, card: 'A', file: 'b.png' }), 'fine', null],
  ['one with no window', () => running({ hasStage: false, card: 'A' }), 'error', /display/],
  ['one with no card', () => running({ hasStage: true, idle: 'Plug in a USB stick' }), 'error', /stick/],
  ['one of the first release', () => running(undefined), 'warning', /again/],
  ['a folder where none has run yet', () => checkAbsentPlayer(scratch()), 'warning', /vitrine play/],
  [
    'one where it has',
    () => checkAbsentPlayer(scratch({ 'logs/events.jsonl': Buffer.from('') })),
    'error',
    /vitrine play/,
  ],
  ['a muted sink', () => sound([sink({ isMuted: true })]), 'error', /set-sink-mute 'jack' 0/],
  ['a quiet one', () => sound([sink({ volume: [6, 6] })]), 'warning', /100%/],
  ['a muted sink that is not in use', () => sound([sink(), spare]), 'fine', null],
  ['one that is mapped', () => sound([sink(), spare], { 'sound.jack2': 'usb' }), 'error', /'usb'/],

  ['the bundled ffmpeg', () => checkFfmpeg(tools(bundledPath('ffmpeg'))), 'warning', /Install a current one/],
  ["the system's ffmpeg", () => checkFfmpeg(tools('')), 'fine', null],
  ['a screen that is there', () => checkDisplay(player, 'hdmi'), 'fine', null],
  ['a screen that is not', () => checkDisplay(player, 'DP-2'), 'warning', /set display.screen/],
  ['hardware decoding', () => checkDecoding(player), 'fine', null],
  ['none', () => checkDecoding({ hardwareCodecs: [] }), 'warning', /720p|driver/],
  ['no volume', () => sound([sink()], { 'sound.volume': 0 }), 'warning', /sound.volume 100/],
  [
    'a data folder that is a file',
    () => checkDisk(join(scratch({ a: Buffer.from('') }), 'a', 'b'), 1),
    'error',
    /--data-dir/,
  ],
  ['a clock that has been reset', () => checkClock(scratch(), 0, Date.UTC(2009, 0)), 'error', /battery/],
])('judges %s', async (_, check, state, fix) => {
  expect(await check()).toMatchObject({ state, fix: fix && expect.stringMatching(fix) });
});

it.runIf(process.platform === 'linux')('judges a port that is unplugged', async () => {
  expect(await checkDevices(NOTHING, {}, unplugged)).toMatchObject({
    state: 'error',
    fix: expect.stringMatching(/Plug it in/),
  });
});
