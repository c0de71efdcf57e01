import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bundledPath, Tools } from '../media/tools';
import { DEFAULT_SETTINGS } from '../store/settings-table';
import { scratch } from '../testing/scratch';
import { checkClock, checkDevices, checkDisk, checkSound } from './machine';
import { checkDecoding, checkDisplay, checkFfmpeg } from './picture';

const NOTHING = { serial: [], hid: [], gpio: [], sound: [], problems: [] };
const tools = (ffmpeg) => new Tools({ ffmpeg, ffprobe: '' }, expect.unreachable);
const player = { screens: [{ name: 'HDMI-1', about: '8x6', isInUse: true }], hardwareCodecs: ['H.264'] };
const unplugged = { ...DEFAULT_SETTINGS, 'serial.port': '/dev/not-there' };

it.each([
  ['the bundled ffmpeg', () => checkFfmpeg(tools(bundledPath('ffmpeg'))), 'warning', /Install a current one/],
  ["the system's ffmpeg", () => checkFfmpeg(tools('')), 'fine', null],
  ['a screen that is there', () => checkDisplay(player, 'hdmi'), 'fine', null],
  ['a screen that is not', () => checkDisplay(player, 'DP-2'), 'warning', /set display.screen/],
  ['hardware decoding', () => checkDecoding(player), 'fine', null],
  ['none', () => checkDecoding({ hardwareCodecs: [] }), 'warning', /720p|driver/],
  ['no volume', () => checkSound(NOTHING, undefined, 0), 'warning', /sound.volume 100/],
  ['a port that is unplugged', () => checkDevices(NOTHING, {}, unplugged), 'error', /Plug it in/],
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
