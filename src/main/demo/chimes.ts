export const CHIME_RATE = 48_000;

const NOTE_SECONDS = 0.5;
const RING_SECONDS = 2.5;
const FADE_SECONDS = 0.6;

/** Soft bells, one every half second, as mono 32-bit floats. Notes are semitones above middle C. */
export function chimes(notes: number[], seconds: number): Uint8Array {
  const samples = new Float32Array(seconds * CHIME_RATE);
  for (const [index, note] of notes.entries()) {
    const turnsASecond = 2 * Math.PI * 261.63 * 2 ** (note / 12);
    const start = index * NOTE_SECONDS * CHIME_RATE;
    for (let at = start; at < Math.min(samples.length, start + RING_SECONDS * CHIME_RATE); at++) {
      const time = (at - start) / CHIME_RATE;
      const tone =
        Math.sin(turnsASecond * time) + 0.25 * Math.exp(-4 * time) * Math.sin(2 * turnsASecond * time);
      const level =
        Math.min(1, time / 0.01, (seconds - at / CHIME_RATE) / FADE_SECONDS) * Math.exp(-2.4 * time);
      samples[at] = (samples[at] ?? 0) + 0.16 * level * tone;
    }
  }
  return new Uint8Array(samples.buffer);
}
