import { splitPart } from '../card/names';
import { checkCard } from '../check/check-card';
import { loadCard } from '../load/load-card';
import { error } from '../problem';
import { simulate } from '../run/simulate';
import { DEFAULT_SCRIPT_OPTIONS } from '../script/runtime/link';

export const STILL = { kind: 'still', animated: false, size: { width: 800, height: 600 } };
export const PAGE = { kind: 'page' };
export const BROKEN = { broken: true };
export const LINK_OUT = { outside: true };
export const video = (seconds, more) => ({
  kind: 'video',
  durationMs: seconds * 1000,
  size: { width: 1280, height: 720 },
  rotation: 0,
  ...more,
});
export const sound = (seconds) => ({ kind: 'audio', durationMs: seconds * 1000 });

/** A card from an object: text is a string, an array of lines or bytes; media is one of the values above. */
export async function memoryCard(files, scripts) {
  const bytesOf = (file) => {
    if (!(file in files)) throw new Error('it is not there');
    const content = Array.isArray(files[file]) ? files[file].join('\n') : files[file];
    return typeof content === 'string' || content instanceof Uint8Array
      ? Buffer.from(content)
      : Buffer.alloc(1);
  };
  const inspected = [];
  const volume = {
    async list(folder) {
      const prefix = folder && `${folder}/`;
      const inside = Object.keys(files).filter((path) => path.startsWith(prefix));
      return [...new Set(inside.map((path) => path.slice(prefix.length).split('/')[0]))].map((name) => {
        const content = files[prefix + name];
        return { name, kind: content === undefined ? 'folder' : content.outside ? 'outside' : 'file' };
      });
    },
    size: async (file) => bytesOf(file).length,
    read: async (file, range) => bytesOf(file).subarray(range?.start, range && range.start + range.length),
  };
  const media = {
    async inspect(file) {
      inspected.push(file);
      const whole = file in files ? file : splitPart(file).file;
      if (files[whole]?.kind)
        return { media: { ...files[whole], id: `id${Object.keys(files).indexOf(whole)}` }, findings: [] };
      return { media: null, findings: [error('bad-media', `"${file}" is damaged.`)] };
    },
    exactLengthOf: () => undefined,
    isAtHand: async (file) => !files[file]?.needsConverting,
    fontId: (file) => `font ${file}`,
    reportFailure: (file, { reason, cause }) =>
      cause === 'transfer'
        ? { why: reason, goesOn: true }
        : { goesOn: false, finding: error('play-failed', `"${file}": ${reason}`) },
    playedThrough() {},
  };
  return { ...(await loadCard(volume, media, scripts)), inspected };
}

/** Tests share their media, so the notes on unused files are left out. */
export async function check(files, now) {
  const { plays, problems } = await checkCard(await memoryCard(files), now);
  return { plays, problems: problems.filter(({ code }) => code !== 'unused-file') };
}

/** A card's problems, each as `file:line code`, or for a table's cell as `D7 code`. */
export const problemsOf = async (...card) =>
  (await check(...card)).problems.map(
    ({ file, line, cell, code }) => `${cell ?? `${file}${line ? `:${line}` : ''}`} ${code}`,
  );

/** A press is the second at which button 0 is pressed, or `[seconds, input]`. */
export async function eventsOf(files, seconds, presses = [], more = {}) {
  const inputs = presses.map((press) => {
    if (typeof press === 'number') return { ms: press * 1000, input: button(0) };
    return Array.isArray(press) ? { ms: press[0] * 1000, input: press[1] } : press;
  });
  const simulation = {
    at: 0,
    seed: 1,
    forMs: seconds * 1000,
    inputs,
    defaultCanvas: 'screen',
    ignoresFlip: false,
    scriptOptions: DEFAULT_SCRIPT_OPTIONS,
    ...more,
  };
  const events = [];
  for await (const event of simulate(await memoryCard(files), simulation)) events.push(event);
  return events;
}

export const button = (button) => ({ type: 'button', button });
export const touch = (x, y) => ({ type: 'touch', x, y });

function tell({ type, file, text, on, via, section, key, value }) {
  if (type === 'off') return type;
  if (type === 'lights') return `lights[${on}]`;
  if (type === 'counter') return `${section}.${key}=${value}`;
  return via ? `${via}:${text}` : (file ?? text);
}

/** What happens when, each as `seconds what`. Problems are left out. */
export async function story(...run) {
  return (await eventsOf(...run))
    .filter(({ type }) => type !== 'problem')
    .map((event) => `${event.t / 1000} ${tell(event)}`);
}
