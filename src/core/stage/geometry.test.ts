import { expect, it } from 'vitest';
import { parseVideoMode } from '../card/video-mode';
import { frameOf, placeStill, placeVideo } from './geometry';

const size = (text) => ({ width: Number(text.split('x')[0]), height: Number(text.split('x')[1]) });
const rounded = ({ width, height }) => `${Math.round(width)}x${Math.round(height)}`;
const screen = size('1920x1080');

it.each([
  ['auto', '1920x1080'],
  ['1024x768x60p', '1440x1080'],
  ['1920X1080x59.94i', '1920x1080'],
  ['720x480x60p', '1440x1080'],
  ['PAL-I', '1440x1080'],
  ['2000x500x60p', '1920x480'],
])('fits the mode %s to a wide screen as %s', (mode, expected) => {
  expect(rounded(frameOf(parseVideoMode(mode), screen))).toBe(expected);
});

it.each([
  ['400x400', 0, 'auto', '400x400'],
  ['400x400', 0, '1280x720x60p', '600x600'],
  ['400x400', 1, 'auto', '1080x1080'],
  ['400x400', 2, 'auto', '1920x1920'],
  ['400x400', 3, 'auto', '1920x1080'],
  ['400x400', 1, 'ntsc-m', '1080x1080'],
  ['720x480', 1, 'ntsc-m', '1440x1080'],
])('places a still of %s in image mode %i on %s as %s', (still, mode, canvas, expected) => {
  expect(rounded(placeStill(size(still), mode, parseVideoMode(canvas), screen))).toBe(expected);
});

it.each([
  [0, '1920x1080'],
  [1, '1440x1080'],
  [2, '1920x1440'],
])('places 4:3 video in view mode %i as %s', (mode, expected) => {
  expect(rounded(placeVideo(size('640x480'), mode, 'screen', screen))).toBe(expected);
});
