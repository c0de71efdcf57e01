import { constants } from 'node:fs';
import { copyFile, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { foldName } from '../../core/card/names';
import { FFMPEG_QUIET } from '../media/media-engine';
import { appFile } from '../system/app-files';
import { runChild } from '../system/child-process';
import { makeFolder } from '../system/make-folder';
import { plainCause } from '../system/system-errors';
import { CARDS, type CardName, type DemoCard } from './cards';
import { openDemoMedia } from './demo-media';

async function refuseToOverwrite(folder: string, names: string[]): Promise<void> {
  const tops = names.map((name) => name.split('/')[0]);
  const taken = (await readdir(folder)).filter((name) => tops.includes(foldName(name)));
  if (taken.length) throw new Error(`it already holds ${taken.join(', ')}, and no file is overwritten`);
}

/** Draws, composes and encodes the demo card or an example. Gives the names of its files. */
export async function writeDemoCard(card: CardName, folder: string, ffmpeg: string): Promise<string[]> {
  const { control, media, others: makeOthers }: DemoCard = CARDS[card];
  const others = (await makeOthers?.()) ?? {};
  const texts = appFile('assets', 'cards', card);
  // The control file goes last, so that a player that is watching the folder finds it complete.
  const names = [
    ...Object.keys({ ...media, ...others }),
    ...(await readdir(texts)).filter((name) => name !== control.split('/')[0]),
    control,
  ];
  const scratch = await mkdtemp(join(tmpdir(), 'vitrine-demo-'));
  try {
    await makeFolder(folder);
    await refuseToOverwrite(folder, names);
    const demoMedia = await openDemoMedia(scratch);
    for (const [name, make] of Object.entries(media)) {
      await makeFolder(dirname(join(scratch, name)));
      await runChild(ffmpeg, [...FFMPEG_QUIET, ...(await make(demoMedia)), name], { cwd: scratch });
    }
    for (const [name, content] of Object.entries(others)) await writeFile(join(scratch, name), content);
    for (const name of names) {
      await makeFolder(dirname(join(folder, name)));
      await copyFile(
        join(name in media || name in others ? scratch : texts, name),
        join(folder, name),
        constants.COPYFILE_EXCL,
      );
    }
    return names;
  } catch (thrown) {
    const message = `the demo card cannot be written to ${folder}: ${plainCause(thrown)}. Choose another folder.`;
    throw new Error(message, { cause: thrown });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
