import type { Readable } from 'node:stream';

const KEPT_CHARACTERS = 4000;
const TELLING = /FATAL|Missing X server|cannot open display|error while loading|^(?!\[)\w.*(error|already)/i;

/** Chromium fills standard error with harmless noise. This keeps only what may explain an exit. */
export function keepLastWords(errors: Readable): () => string | undefined {
  let text = '';
  errors.setEncoding('utf8').on('data', (chunk: string) => (text = (text + chunk).slice(-KEPT_CHARACTERS)));
  return () => {
    const lines = text.split('\n').filter((line) => line.trim());
    return (lines.find((line) => TELLING.test(line)) ?? lines.at(-1))?.replace(/^\[[^\]]*\]\s*|\.?\s*$/g, '');
  };
}
