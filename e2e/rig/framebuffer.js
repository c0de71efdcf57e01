import { closeSync, openSync, readSync } from 'node:fs';

/** Reads Xvfb's screen, which it keeps in a file in XWD format. Pixels are blue, green, red, unused. */
export function openFramebuffer(path) {
  const file = openSync(path, 'r');
  const header = Buffer.alloc(100);
  readSync(file, header, 0, 100, 0);
  const start = header.readUInt32BE(0) + header.readUInt32BE(76) * 12;
  const [width, height] = [header.readUInt32BE(16), header.readUInt32BE(20)];
  return {
    width,
    height,
    rows(top, count, into = Buffer.alloc(width * 4 * count)) {
      readSync(file, into, 0, width * 4 * count, start + top * width * 4);
      return into;
    },
    close: () => closeSync(file),
  };
}
