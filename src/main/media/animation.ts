export interface Animation {
  /** Of one round. 0 for a single frame. */
  runMs: number;
  isCutOff: boolean;
}

/** Chromium shows a frame that asks for 10 ms or less for 100 ms. */
const roundOf = (delaysMs: number[]): number =>
  delaysMs.length > 1 ? delaysMs.reduce((sum, ms) => sum + (ms > 10 ? ms : 100), 0) : 0;

const GIF = { extension: 0x21, graphicControl: 0xf9, image: 0x2c };

/** Whatever follows its last frame is ignored, as viewers do. */
export function readGif(bytes: Buffer): Animation {
  const paletteBytes = (flags = 0): number => (flags & 0x80 ? 3 << ((flags & 7) + 1) : 0);
  const delaysMs: number[] = [];
  let [at, delayMs] = [13 + paletteBytes(bytes[10]), 0];
  while (bytes[at] === GIF.extension || bytes[at] === GIF.image) {
    if (bytes[at] === GIF.image) {
      delaysMs.push(delayMs);
      at += 11 + paletteBytes(bytes[at + 9]);
    } else {
      if (bytes[at + 1] === GIF.graphicControl && at + 6 <= bytes.length)
        delayMs = 10 * bytes.readUInt16LE(at + 4);
      at += 2;
    }
    for (let length = bytes[at++]; length; length = bytes[at++]) at += length;
  }
  return { runMs: roundOf(delaysMs), isCutOff: at >= bytes.length };
}

export function webpRunMs(bytes: Buffer): number {
  const delaysMs: number[] = [];
  for (let at = 12; at + 24 <= bytes.length; at += 8 + 2 * Math.ceil(bytes.readUInt32LE(at + 4) / 2))
    if (bytes.toString('latin1', at, at + 4) === 'ANMF') delaysMs.push(bytes.readUIntLE(at + 20, 3));
  return roundOf(delaysMs);
}
