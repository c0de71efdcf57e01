import type { KeyObject } from 'node:crypto';
import { bytesOf, isBadOnWindows, leavesCard, pathsOf, type RevisionFile } from '../../core/content/revision';
import { minuteAt } from '../../core/hours/calendar';
import { problemAt, quote, warning, wholeFile, type Problem } from '../../core/problem';
import { DiskVolume } from '../drives/disk-volume';
import { areSameFiles, cannotRead, contentsOf, type StickFile } from '../keep/stick-contents';
import { checkScreens } from '../media/check-screens';
import type { MediaEngine } from '../media/media-engine';
import { openScreens } from '../media/open-card';
import { scriptLoadingOf } from '../settings/settings-table';
import { publicKeyOf } from '../settings/update-keys';
import { hashOf } from '../store/file-tree';
import { isIn } from '../system/is-in';
import { plainCause } from '../system/system-errors';
import type { WebFolder } from './web-folder';

export interface PublishOptions {
  name: string;
  key: KeyObject;
  from?: string | undefined;
  /** The lowest number that it may get. */
  revision?: number | undefined;
  /** From 0 to 1. */
  progress?: (share: number) => void;
}

export interface Published {
  revision: number;
  publicKey: string;
  files: number;
  bytes: number;
  /** Of those, what the folder did not have. */
  newFiles: number;
  newBytes: number;
}

/** A smaller file is read again in any case, as an editor may change it within one tick of a FAT clock. */
const TRUSTED_FROM_BYTES = 1024 * 1024;

/** A card is checked with these, since what it may reach is for each player to say. */
export const FULL_REACH = { 'network.lan': true, 'serial.port': 'that of the player' };

export function keepApart(card: string, folder: string, keyFile: string): void {
  if (isIn(card, folder) || isIn(folder, card))
    throw new Error('the card and the web folder have to be apart.');
  if (isIn(card, keyFile) || isIn(folder, keyFile))
    throw new Error(`the key would be published too. Keep ${keyFile} outside the card and the web folder.`);
}

/** `engine` is to have `FULL_REACH`. */
export async function problemsToPublish(root: string, engine: MediaEngine): Promise<Problem[]> {
  const settings = engine.settings();
  const cards = await openScreens(root, engine, { scripts: scriptLoadingOf(settings) });
  try {
    const { problems } = await checkScreens(cards, minuteAt(Date.now()), settings);
    const badName = warning(
      'bad-name',
      'Windows allows no such name, so a Windows player refuses this card.',
    );
    const paths = pathsOf(await contentsOf(new DiskVolume(root)));
    return [...problems, ...paths.filter(isBadOnWindows).map((path) => problemAt(wholeFile(path), badName))];
  } finally {
    for (const card of cards) card.media.close();
  }
}

/** Of these files, the large ones that the folder has already, going by their paths, sizes and times. */
export async function findUnchanged(
  folder: WebFolder,
  files: StickFile[],
): Promise<Map<string, RevisionFile>> {
  const live = await folder.read();
  const published = new Map(live?.files.map((file) => [file.path, file]));
  const unchanged = new Map<string, RevisionFile>();
  for (const { path, bytes, modifiedMs } of files) {
    const file = published.get(path);
    const isSame = file?.bytes === bytes && Math.abs(file.modifiedMs - modifiedMs) <= 1;
    if (live && isSame && bytes >= TRUSTED_FROM_BYTES && (await folder.isUntouched(file, live)))
      unchanged.set(path, file);
  }
  return unchanged;
}

/** Writes the card in `root` into a web folder, as its next revision. */
export async function publish(root: string, folder: WebFolder, options: PublishOptions): Promise<Published> {
  const volume = new DiskVolume(root);
  const contents = await contentsOf(volume);
  const bad = pathsOf(contents).find(leavesCard);
  if (bad !== undefined) throw new Error(`players refuse the name ${quote(bad)}. Rename it.`);
  const cannotWrite = (thrown: unknown): never => {
    throw new Error(
      `${folder.root} cannot be written: ${plainCause(thrown)}. Players keep the card that they have.`,
    );
  };
  const unchanged = await findUnchanged(folder, contents.files);
  const toDo = 2 * bytesOf(contents.files.filter(({ path }) => !unchanged.has(path)));
  let done = 0;
  const pace = (bytes: number): void => options.progress?.(Math.min(1, (done += bytes) / toDo));
  const [files, added]: [RevisionFile[], RevisionFile[]] = [[], []];
  for (const { path, bytes, modifiedMs } of contents.files) {
    const source = await volume.locate(path).catch(cannotRead(path));
    const sha256 = unchanged.get(path)?.sha256 ?? (await hashOf(source, pace).catch(cannotRead(path)));
    const file = { path, bytes, sha256, modifiedMs: Math.round(modifiedMs) };
    files.push(file);
    if (!unchanged.has(path) && (await folder.store(source, file, pace).catch(cannotWrite))) added.push(file);
  }
  if (!areSameFiles(contents.files, (await contentsOf(volume)).files))
    throw new Error('the card changed while it was published. Publish it again once it is still.');
  const { name, from, key } = options;
  const revision = await folder
    .release({ name, from, folders: contents.folders, files }, key, options.revision)
    .catch(cannotWrite);
  return {
    ...{ revision, publicKey: publicKeyOf(key), files: files.length, bytes: bytesOf(files) },
    ...{ newFiles: added.length, newBytes: bytesOf(added) },
  };
}
