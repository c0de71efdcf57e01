import { nameIn, type CardFiles } from '../card/card-files';
import { kindByName } from '../card/names';

/** Where cameras and camcorders keep what they take. */
const CAMERA_FOLDERS = [
  'DCIM',
  'PRIVATE/AVCHD',
  'PRIVATE/M4ROOT/CLIP',
  'AVCHD',
  'BDMV',
  'MP_ROOT',
  'SD_VIDEO',
];
const DEEPEST = 4;
/** `VIDEO_TS.VOB` and each `VTS_01_0.VOB` are menus. */
const DVD_TITLE = /^vts_\d\d_[1-9]\.vob$/i;

async function mediaUnder(folder: string, files: CardFiles, depth = 1): Promise<string[]> {
  const entries = await files.entriesOf(folder);
  const found = entries.flatMap(({ name, kind }) => (kind === 'file' && kindByName(name) ? name : []));
  for (const { name, kind } of depth < DEEPEST ? entries : [])
    if (kind === 'folder') found.push(...(await mediaUnder(name, files, depth + 1)));
  return found;
}

/** What a camera's card or a DVD holds to play, in name order, folder by folder. */
export async function cameraFiles(files: CardFiles): Promise<string[]> {
  const under = async (path: string): Promise<string[]> => {
    const folder = await files.folder(path);
    return folder ? mediaUnder(folder.path, files) : [];
  };
  const found: string[][] = [];
  for (const path of CAMERA_FOLDERS) found.push(await under(path));
  return [...found.flat(), ...(await under('VIDEO_TS')).filter((file) => DVD_TITLE.test(nameIn(file)))];
}
