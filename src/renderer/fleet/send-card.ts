import pLimit from 'p-limit';
import { isSystemsOwn, withoutExtension } from '../../core/card/names';
import { bytesOf } from '../../core/content/revision';
import { ask, refusalIn } from './connection';

export interface ChosenCard {
  name: string;
  files: { path: string; bytes: number; modifiedMs: number; file: File }[];
}

const AT_ONCE = 3;

/** The files of a folder, or loose ones, as a phone gives them. */
export function cardOf(chosen: File[]): ChosenCard {
  const files = chosen
    .map((file) => ({
      file,
      bytes: file.size,
      modifiedMs: file.lastModified,
      path: file.webkitRelativePath.replace(/^[^/]*\//, '') || file.name,
    }))
    .filter(({ path }) => !path.split('/').some(isSystemsOwn));
  const [folder = ''] = chosen[0]?.webkitRelativePath.split('/') ?? [];
  return { files, name: folder || withoutExtension(chosen[0]?.name ?? '') };
}

/** `fetch` does not tell how much of a body has gone. */
function put(address: string, file: File, sent: (bytes: number) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.upload.addEventListener('progress', ({ loaded }) => sent(loaded));
    request.addEventListener('loadend', () => {
      if (request.status === 200) resolve();
      else
        reject(
          new Error(
            request.status
              ? refusalIn(request.responseText)
              : `${file.name} could not be sent. Choose the card again.`,
          ),
        );
    });
    request.open('PUT', address);
    request.send(file);
  });
}

/** Sends the files that the fleet lacks, and gives the upload's id. */
export async function sendCard(
  channel: string,
  { files }: ChosenCard,
  progress: (share: number) => void,
): Promise<string> {
  const listed = files.map(({ path, bytes, modifiedMs }) => ({ path, bytes, modifiedMs }));
  const { upload, needed } = await ask('begin-upload', { channel, files: listed });
  const wanted = needed.flatMap((at) => (files[at] ? { ...files[at], at } : []));
  const [toDo, inTurn] = [bytesOf(wanted) || 1, pLimit(AT_ONCE)];
  let done = 0;
  const send = ({ at, file }: (typeof wanted)[0]): Promise<void> => {
    let before = 0;
    return put(`api/upload?upload=${upload}&file=${at}`, file, (bytes) => {
      progress((done += bytes - before) / toDo);
      before = bytes;
    });
  };
  await Promise.all(wanted.map((one) => inTurn(send, one))).finally(() => inTurn.clearQueue());
  return upload;
}
