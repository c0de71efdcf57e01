import { loadCard } from '../card/load-card';
import { checkCard } from '../check/check-card';
import { error } from '../problem';
import { simulate } from '../run/simulate';

export const STILL = { kind: 'still', animated: false };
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
export async function memoryCard(files) {
  const bytesOf = (file) => {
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
    read: async (file) => bytesOf(file),
  };
  const media = {
    async inspect(file) {
      inspected.push(file);
      if (files[file].kind)
        return { media: { ...files[file], id: `id${Object.keys(files).indexOf(file)}` }, findings: [] };
      return { media: null, findings: [error('bad-media', `"${file}" is damaged.`)] };
    },
    reportFailure: (file, reason) => error('play-failed', `"${file}": ${reason}`),
  };
  return { ...(await loadCard(volume, media)), inspected };
}

export const check = async (files) => checkCard(await memoryCard(files));

/** A card's problems, each as `file:line code`. */
export const problemsOf = async (files) =>
  (await check(files)).problems.map(({ file, line, code }) => `${file}${line ? `:${line}` : ''} ${code}`);

export async function eventsOf(files, seconds, presses = []) {
  const inputs = presses.map((press) =>
    typeof press === 'number' ? { ms: press * 1000, input: { type: 'button', button: 0 } } : press,
  );
  const events = [];
  const run = simulate(await memoryCard(files), { forMs: seconds * 1000, inputs, defaultCanvas: 'screen' });
  for await (const event of run) events.push(event);
  return events;
}

/** What happens when, each as `seconds what`. Problems are left out. */
export async function story(...run) {
  return (await eventsOf(...run))
    .filter(({ type }) => type !== 'problem')
    .map(
      ({ t, type, file, text, on }) => `${t / 1000} ${type === 'lights' ? `lights[${on}]` : (file ?? text)}`,
    );
}
