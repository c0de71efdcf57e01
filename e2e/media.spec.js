import { readFileSync } from 'node:fs';
import { test } from './fixtures.js';
import { expectLayouts, FULL, PILLARED } from './layouts.js';
import { quarters, turnedClockwise } from './rig/media.js';

const eachAs = (files, layout) => Object.keys(files).map((name) => [[name], layout]);
/** The picture of a phone held upright: 9:16, turned clockwise. */
const UPRIGHT = { across: 'black@0 blue@440 red@640 black@840', down: 'blue@0 white@360' };

function withExifOrientation(path, orientation) {
  const exif = `ffe10022457869660000 4d4d002a00000008 0001 011200030000000100 0${orientation} 0000 00000000`;
  const jpeg = readFileSync(path);
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(' ', ''), 'hex'), jpeg.subarray(2)]);
}

test('every kind of still is shown in its true colours, the right way up', async ({ play, screen }) => {
  const picture = (extension, ...extra) => quarters('640x360', { extension, extra });
  const palette = 'split[a][b];[a]palettegen[p];[b][p]paletteuse';
  const files = {
    '8.bmp': quarters('640x360', { extension: 'bmp', filter: palette }),
    '24.bmp': picture('bmp', '-pix_fmt bgr24'),
    '32.bmp': picture('bmp', '-pix_fmt bgra'),
    'a.png': picture('png'),
    'a.jpeg': picture('jpg', '-q:v 2'),
    'a.webp': picture('webp'),
    'a.gif': quarters('640x360', { extension: 'gif', filter: palette }),
    'moving.gif': quarters('640x360', { extension: 'gif', filter: palette, seconds: 0.2 }),
    'a.avif': picture('avif', '-cpu-used 8 -pix_fmt yuv420p -colorspace smpte170m'),
    'a.tiff': picture('tif'),
    'really a png.mpg': picture('png'),
    '-50% #1? Cafe\u0301.PNG': picture('png'),
  };
  const phone = { 'phone.jpg': withExifOrientation(files['a.jpeg'], 6) };
  await expectLayouts({ play, screen }, { ...files, ...phone }, [
    ...eachAs(files, FULL),
    ...eachAs(phone, UPRIGHT),
  ]);
});

test('every kind of video is shown in its true colours and shape', async ({ play, screen }) => {
  const film = (extension, size, extra, filter) =>
    quarters(size, { extension, seconds: 0.4, filter, extra: `-pix_fmt yuv420p ${extra}` });
  const hd = 'scale=out_color_matrix=bt709';
  const hevc = film(
    'mov',
    '1280x720',
    '-c:v libx265 -preset ultrafast -pix_fmt yuv420p10le -colorspace bt709',
    hd,
  );
  const wide = {
    'mpeg1.mpeg': film('mpg', '640x360', '-c:v mpeg1video -q:v 2'),
    'anamorphic.m2v': film('m2v', '720x576', '-aspect 16:9 -q:v 2'),
    '1080i.m2ts': film('m2ts', '1920x1080', '-c:v mpeg2video -flags +ildct+ilme -top 1 -q:v 2', hd),
    'untagged sd.mp4': film('mp4', '640x360', '-c:v libx264'),
    'untagged hd.ts': film('ts', '1280x720', '-c:v libx264', hd),
    'full range.m4v': film('mp4', '640x360', '-c:v libx264 -pix_fmt yuvj420p -colorspace smpte170m'),
    'matrix only.mp4': film('mp4', '640x360', '-c:v libx264 -colorspace bt709', hd),
    'camera.avi': film('avi', '640x360', '-c:v mjpeg -pix_fmt yuvj422p -q:v 2'),
    'a.wmv': film('wmv', '640x360', '-q:v 2'),
    'a.webm': film('webm', '640x360', '-c:v libvpx-vp9 -deadline realtime'),
    'hevc.mov': hevc,
    'really a video.jpg': film('mpg', '640x360', '-c:v mpeg2video -q:v 2 -f vob'),
  };
  const narrow = { 'tv.mpeg': film('mpg', '720x480', '-c:v mpeg2video -aspect 4:3 -q:v 2') };
  const upright = {
    'phone h264.mov': turnedClockwise(wide['untagged sd.mp4'], 90),
    'phone hevc.mov': turnedClockwise(hevc, 90),
  };
  const steps = [...eachAs(wide, FULL), ...eachAs(narrow, PILLARED), ...eachAs(upright, UPRIGHT)];
  await expectLayouts({ play, screen }, { ...wide, ...narrow, ...upright }, steps);
});
