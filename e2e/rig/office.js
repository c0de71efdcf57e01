import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { made, madeBy, still } from './media.js';

// Files as phones, cameras and offices write them.

/** Debian's ImageMagick 6 has its own name, which no other `convert` can take. */
export const magick = (extension, input, options, prefix = '') =>
  madeBy(extension, ['magick', input, options, prefix], (output) =>
    execFileSync(existsSync('/usr/bin/convert-im6') ? 'convert-im6' : 'magick', [
      input,
      ...options.split(' '),
      prefix + output,
    ]),
  );

export const heic = (picture) =>
  madeBy('heic', ['heic', picture], (output) =>
    execFileSync('heif-enc', ['-q', '60', '-p', 'preset=ultrafast', picture, '-o', output], {
      stdio: 'pipe',
    }),
  );

export const heicPhoto = (id, size = '1280x720', filter = undefined) =>
  heic(still(id, { extension: 'jpg', size, filter, extra: '-q:v 2' }));

const [PAGE_WIDTH, PAGE_HEIGHT] = [640, 360];

/** A PDF whose pages show these markers, round and round. With `isLocked` it asks for a password. */
export function pdf(ids, { pages = ids.length, isLocked = false } = {}) {
  const stream = (fields, bytes) =>
    `<<${fields}/Length ${bytes.length}>>\nstream\n${bytes.toString('latin1')}\nendstream`;
  const pixelsOf = (id) =>
    readFileSync(
      made('rgb', ['-i', still(id, { size: `${PAGE_WIDTH}x${PAGE_HEIGHT}` }), '-f rawvideo -pix_fmt rgb24']),
    );
  const image = `/Subtype/Image/Width ${PAGE_WIDTH}/Height ${PAGE_HEIGHT}/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/FlateDecode`;
  const firstPage = 4 + ids.length;
  const numbers = Array.from({ length: pages }, (_, page) => page);
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    `<</Type/Pages/Count ${pages}/Kids[${numbers.map((page) => `${firstPage + page} 0 R`).join(' ')}]>>`,
    stream('', Buffer.from(`${PAGE_WIDTH} 0 0 ${PAGE_HEIGHT} 0 0 cm /P Do`)),
    ...ids.map((id) => stream(image, deflateSync(pixelsOf(id)))),
    ...numbers.map(
      (page) =>
        `<</Type/Page/Parent 2 0 R/MediaBox[0 0 ${PAGE_WIDTH} ${PAGE_HEIGHT}]/Contents 3 0 R/Resources<</XObject<</P ${4 + (page % ids.length)} 0 R>>>>>>`,
    ),
  ];
  let body = '%PDF-1.4\n';
  const table = objects.map((object, index) => {
    const entry = `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
    return entry;
  });
  const hash = createHash('sha256').update('password').digest('hex');
  const lock = isLocked ? `/ID[<00><00>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<${hash}>/U<${hash}>>>` : '';
  const size = objects.length + 1;
  const end = `xref\n0 ${size}\n0000000000 65535 f \n${table.join('')}trailer\n<</Size ${size}/Root 1 0 R${lock}>>\nstartxref\n${body.length}\n%%EOF\n`;
  return Buffer.from(body + end, 'latin1');
}

/** The signal for light, where reference white is 1, by ITU-R BT.2100 and BT.2408. */
const SIGNALS = {
  // The screen's gamma is undone in each colour apart, as ffmpeg's `zscale` does it.
  'arib-std-b67': (light) =>
    light
      .map((part) => (part * 0.203) ** (1 / 1.2))
      .map((e) => (e <= 1 / 12 ? Math.sqrt(3 * e) : 0.17883277 * Math.log(12 * e - 0.28466892) + 0.55991073)),
  smpte2084: (light) =>
    light
      .map((part) => (part * 0.0203) ** 0.1593017578125)
      .map((y) => ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y)) ** 78.84375),
};
const BT709_TO_BT2020 = [
  [0.6274, 0.3293, 0.0433],
  [0.0691, 0.9195, 0.0114],
  [0.0164, 0.088, 0.8956],
];

/** Upright bars of these ordinary colours, as a phone would record them in HDR. */
export function hdrBars(colours, transfer, { size = '320x180', frames = 5 } = {}) {
  const signals = colours.flatMap((colour) => {
    const light = colour.map((part) => (part / 255) ** 2.4);
    return SIGNALS[transfer](
      BT709_TO_BT2020.map((row) => row.reduce((sum, share, at) => sum + share * light[at], 0)),
    );
  });
  const frame = Buffer.from(Uint16Array.from(signals, (signal) => Math.round(signal * 65_535)).buffer);
  const tags = `color_primaries=bt2020:color_trc=${transfer}:colorspace=bt2020nc`;
  return made(
    'mov',
    [
      `-f rawvideo -pix_fmt rgb48le -s ${colours.length}x1 -r 25 -i pipe:0`,
      `-vf scale=${size}:flags=neighbor+full_chroma_inp,format=rgb48le,scale=out_color_matrix=bt2020,format=yuv420p10le,setsar=1,setparams=${tags}`,
      `-color_primaries bt2020 -color_trc ${transfer} -colorspace bt2020nc`,
      '-c:v libx265 -preset ultrafast -x265-params log-level=none -tag:v hvc1',
    ],
    Buffer.concat(Array(frames).fill(frame)),
  );
}

/** One file for each decoder. */
export const decodedFiles = () => ({
  'a.heic': heicPhoto(1),
  'b.pdf': pdf([2]),
  'c.tif': still(3, { extension: 'tif' }),
});
