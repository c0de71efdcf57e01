import pLimit from 'p-limit';
import { useEffect, useState } from 'preact/hooks';
import { isLitter } from '../../../core/card/names';
import { counted } from '../../../core/problem';
import { MOST_UPLOAD_BYTES, TOO_LARGE } from '../../../core/studio/messages';
import { learn } from '../page/connection';

export interface Offered {
  path: string;
  file: File;
}

export interface Uploads {
  /** While files are on their way. */
  now?: { path: string; share: number } | undefined;
  /** Files of these names are on the card already. */
  clashes: Offered[];
  failures: string[];
  add: (offered: Offered[], mayReplace?: boolean) => void;
  forgetClashes: () => void;
}

const THERE_ALREADY = 409;
const inTurn = pLimit(1);

async function filesIn(entry: FileSystemEntry): Promise<Offered[]> {
  if (isLitter(entry.name)) return [];
  if (entry.isFile)
    return [
      {
        path: entry.fullPath.slice(1),
        file: await new Promise((got, fail) => (entry as FileSystemFileEntry).file(got, fail)),
      },
    ];
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Offered[]];
  const next = (): Promise<FileSystemEntry[]> => new Promise((got, fail) => reader.readEntries(got, fail));
  for (let entries; (entries = await next()).length;)
    for (const one of entries) found.push(...(await filesIn(one)));
  return found;
}

/** A folder comes with all that is in it. */
async function droppedIn({ items }: DataTransfer): Promise<Offered[]> {
  const lists = Array.from(items, async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesIn(entry) : file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(lists)).flat();
}

/** `fetch` tells of no progress. */
const put = (
  wish: Record<string, string>,
  file: File,
  sent: (bytes: number) => void,
): Promise<XMLHttpRequest> =>
  new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('PUT', `upload?${new URLSearchParams(wish).toString()}`);
    request.upload.onprogress = ({ loaded }) => sent(loaded);
    request.onloadend = () => resolve(request);
    request.send(file);
  });

/** Takes the files that are dropped anywhere on the page. */
export function useUploads(begun: () => void): Uploads {
  const [state, setState] = useState<Pick<Uploads, 'now' | 'clashes' | 'failures'>>({
    clashes: [],
    failures: [],
  });
  async function upload(offered: Offered[], mayReplace: boolean): Promise<void> {
    const [clashes, failures] = [[] as Offered[], [] as string[]];
    const [batch, total] = [String(Math.random()), offered.reduce((sum, { file }) => sum + file.size, 1)];
    let [bytes, added, said] = [0, 0, ''];
    for (const one of offered) {
      const { path, file } = one;
      const sent = (more: number): void =>
        setState((old) => ({ ...old, now: { path, share: (bytes + more) / total } }));
      const label = `${mayReplace ? 'replaced' : 'added'} ${added ? counted(added + 1, 'file') : path}`;
      sent(0);
      const { status, responseText } =
        file.size > MOST_UPLOAD_BYTES
          ? { status: 0, responseText: TOO_LARGE }
          : await put({ file: path, batch, label, ...(mayReplace && { replace: '' }) }, file, sent);
      bytes += file.size;
      if (status === 200) [added, said] = [added + 1, `Saved: ${label}.`];
      else if (status === THERE_ALREADY) clashes.push(one);
      else failures.push(`${path} was not added: ${responseText || 'it cannot be read'}.`);
    }
    if (said) learn({ notice: { said } });
    setState((old) => ({ clashes: [...old.clashes, ...clashes], failures: [...old.failures, ...failures] }));
  }
  const add = (offered: Offered[], mayReplace = false): void => {
    begun();
    setState((old) => (mayReplace ? { ...old, clashes: [] } : { ...old, failures: [] }));
    void inTurn(() => upload(offered, mayReplace));
  };
  useEffect(() => {
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      if (event.type === 'drop')
        droppedIn(event.dataTransfer).then(add, () =>
          learn({ notice: { refusal: 'what was dropped cannot be read' } }),
        );
    };
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, take);
  }, []);
  return { ...state, add, forgetClashes: () => setState((old) => ({ ...old, clashes: [] })) };
}
