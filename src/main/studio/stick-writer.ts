import { mkdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { parentOf } from '../../core/card/card-files';
import { affectsPlay, BEFORE_FOLDER, foldName, kindByName } from '../../core/card/names';
import { bytesOf, isBadOnWindows, pathsOf } from '../../core/content/revision';
import { quote } from '../../core/problem';
import { describeSize } from '../../core/size';
import { MOST_UPLOAD_BYTES } from '../../core/studio/messages';
import { refuse } from '../../core/studio/steps';
import { DiskVolume } from '../drives/disk-volume';
import { areSameFiles, contentsOf, type StickFile } from '../keep/stick-contents';
import { blocksOf, hashOf, TreeWriter, type ListedFile } from '../store/file-tree';
import { runChild } from '../system/child-process';
import { renamePatiently } from '../system/rename';
import { syncFolder } from '../system/write-atomically';

export type Progress = (doing: string, share: number) => void;

export interface Written {
  copied: number;
  /** The stick's own files that were moved out of the way. */
  setAside: number;
}

/** Hidden, so that a stick which is pulled too soon still plays the card that it had. */
const DRAFTS = '.vitrine-drafts';

/** Without this, a file would be read back from memory, and a bad stick would pass. Only Linux has a way. */
async function dropFromMemory(path: string): Promise<void> {
  if (process.platform === 'linux')
    await runChild('dd', [`if=${path}`, 'iflag=nocache', 'count=0'], { timeoutMs: 30_000 }).catch(
      () => undefined,
    );
}

function pacer(doing: string, files: StickFile[], progress: Progress): (bytes: number) => void {
  const all = bytesOf(files) || 1;
  let done = 0;
  return (bytes) => progress(doing, (done += bytes) / all);
}

async function moveInto(folder: string, from: string, path: string): Promise<void> {
  await mkdir(dirname(join(folder, path)), { recursive: true });
  await renamePatiently(join(from, path), join(folder, path));
}

/**
 * Makes the stick at `root` play the card. Its own files are never written over or deleted: those that are in the way
 * are moved into a folder. Throws why it cannot be done.
 */
export async function writeToStick(card: DiskVolume, root: string, progress: Progress): Promise<Written> {
  const [stick, drafts] = [new DiskVolume(root), join(root, DRAFTS)];
  await rm(drafts, { recursive: true, force: true });
  const [wanted, found, space] = [await contentsOf(card), await contentsOf(stick), await stick.space()];
  if (space.isReadOnly) refuse('it is read-only. Look for a lock on it');
  const badName = pathsOf(wanted).find(isBadOnWindows);
  if (badName) refuse(`a stick can have no such name as ${quote(badName)}. Rename it`);
  const tooLarge =
    space.fileSystem === 'fat32' && wanted.files.find(({ bytes }) => bytes > MOST_UPLOAD_BYTES);
  if (tooLarge) refuse(`${quote(tooLarge.path)} is too large for FAT32. Format the stick as exFAT`);

  const sizes = new Map(found.files.map(({ path, bytes }) => [path, bytes]));
  const alike = wanted.files.filter(({ path, bytes }) => sizes.get(path) === bytes);
  const [same, compared] = [new Set<string>(), pacer('Comparing', alike, progress)];
  for (const { path } of alike)
    if ((await hashOf(await stick.locate(path), compared)) === (await hashOf(await card.locate(path))))
      same.add(path);
  const toCopy = wanted.files.filter(({ path }) => !same.has(path));
  const needed = bytesOf(toCopy) + toCopy.length * space.blockBytes;
  if (needed > space.freeBytes)
    refuse(
      `it has ${describeSize(space.freeBytes)} free, and ${describeSize(needed)} are needed. Delete what it no longer needs, such as ${BEFORE_FOLDER}`,
    );

  const names = new Set(pathsOf(wanted).map(foldName));
  const folders = new Set(['', ...wanted.folders].map(foldName));
  const isInTheWay = (path: string): boolean =>
    !same.has(path) &&
    (names.has(foldName(path)) || (affectsPlay(path) && folders.has(foldName(parentOf(path)))));
  const inTheWay = found.files.filter(({ path }) => isInTheWay(path));
  try {
    const [writer, copied] = [new TreeWriter(drafts), [] as ListedFile[]];
    const [copying, reading] = [pacer('Copying', toCopy, progress), pacer('Reading back', toCopy, progress)];
    for (const { path } of toCopy)
      copied.push(await writer.write(path, blocksOf(await card.locate(path)), copying));
    for (const { path, sha256 } of copied) {
      await dropFromMemory(join(drafts, path));
      if ((await hashOf(join(drafts, path), reading)) !== sha256)
        refuse(`${quote(path)} did not read back as it was written. Use another stick`);
    }
    if (!areSameFiles(wanted.files, (await contentsOf(card)).files))
      refuse('the card changed meanwhile. Try again');

    const before = join(root, BEFORE_FOLDER, new Date().toISOString().replaceAll(':', '-'));
    for (const { path } of inTheWay) await moveInto(before, root, path);
    for (const folder of wanted.folders) await mkdir(join(root, folder), { recursive: true });
    // What names the media comes last.
    const lastly = ({ path }: StickFile): number => Number(!kindByName(path));
    for (const { path } of toCopy.sort((a, b) => lastly(a) - lastly(b))) await moveInto(root, drafts, path);
    for (const folder of [before, ...wanted.folders.map((one) => join(root, one))]) await syncFolder(folder);
  } finally {
    await rm(drafts, { recursive: true, force: true }).catch(() => undefined);
    await syncFolder(root);
  }
  return { copied: toCopy.length, setAside: inTheWay.length };
}
