import type { Readable } from 'node:stream';

const KEPT_CHARACTERS = 4000;
const TELLING = /FATAL|Missing X server|cannot open display|error while loading|^(?!\[)\w.*(error|already)/i;

/**
 * Chromium fills standard error with harmless noise. This keeps only what may explain an exit, or, where any line
 * is better than none, the last.
 */
export function keepLastWords(errors: Readable): (anyLine: boolean) => string | undefined {
  let text = '';
  errors.setEncoding('utf8').on('data', (chunk: string) => (text = (text + chunk).slice(-KEPT_CHARACTERS)));
  return (anyLine) => {
    const lines = text.split('\n').filter((line) => line.trim());
    const line = lines.find((one) => TELLING.test(one)) ?? (anyLine ? lines.at(-1) : undefined);
    return line?.replace(/^\[[^\]]*\]\s*|^FATAL: |\.?\s*$/g, '');
  };
}
