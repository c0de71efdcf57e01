import { createReadStream } from 'node:fs';
import { quote } from '../../core/problem';
import { CardService } from '../../core/run/scripts/card-service';
import { ReadOnlyVolume } from '../drives/disk-volume';
import type { OpenCard } from '../media/open-card';
import { findFile, typedPath, withCard, type ShellCommand, type ShellSession } from './command';

const READ_BLOCK_BYTES = 1024 * 1024;

async function findFolder(
  session: ShellSession,
  { files }: OpenCard,
  typed: string,
): Promise<{ path: string; names: string[] }> {
  await files.root().catch(() => Promise.reject(new Error('there is no card. Plug in a stick.')));
  const folder = await files.folder(typedPath(session, typed));
  if (folder && !/^usb\d?:/i.test(typed)) return folder;
  throw new Error(`there is no folder ${quote(typed)} on the card. Type "dir" to see what is there.`);
}

async function list(session: ShellSession, card: OpenCard, typed: string): Promise<string[]> {
  const { path, names } = await findFolder(session, card, typed);
  const lines: string[] = [];
  for (const name of names) {
    const entry = path ? `${path}/${name}` : name;
    const isFolder = (await card.files.kindOf(entry)) === 'folder';
    const size = isFolder ? '<folder>' : String(await card.volume.size(entry).catch(() => '?'));
    lines.push(`${size.padStart(12)}  ${name}`);
  }
  return lines.length ? lines : ['This folder is empty.'];
}

async function measureReading(session: ShellSession, card: OpenCard, typed: string): Promise<string[]> {
  const path = await card.volume.locate(await findFile(session, card, typed));
  const start = performance.now();
  let bytes = 0;
  for await (const block of createReadStream(path, { highWaterMark: READ_BLOCK_BYTES }))
    bytes += (block as Buffer).length;
  const seconds = (performance.now() - start) / 1000;
  return [
    `${bytes} bytes in ${seconds.toFixed(3)} seconds: ${((8 * bytes) / seconds / 1e6).toFixed(1)} Mbit/s`,
  ];
}

async function remove(session: ShellSession, card: OpenCard, typed: string): Promise<string[]> {
  const file = await findFile(session, card, typed);
  const failure = { message: `${quote(file)} cannot be deleted.`, isReadOnly: false };
  const service = new CardService(card.files, card.volume, ({ message }, thrown) =>
    Object.assign(failure, { message, isReadOnly: thrown instanceof ReadOnlyVolume }),
  );
  if (await service.remove(file, 'file')) return [`Deleted ${file}.`];
  if (!failure.isReadOnly) throw new Error(failure.message);
  const { player, playback } = session;
  playback.stop();
  await player.allowWriting();
  const isDeleted = await service.remove(file, 'file');
  await player.reboot();
  if (isDeleted) return [`Deleted ${file}.`];
  throw new Error(failure.message);
}

export const CARD_COMMANDS: ShellCommand[] = [
  {
    usage: 'dir [FOLDER]',
    help: 'Lists a folder of the card, with sizes in bytes. cf:/, ata:/ and sd:/ are all the card.',
    run: (session, rest) => withCard(session, (card) => list(session, card, rest)),
  },
  {
    usage: 'cd FOLDER',
    help: 'Changes the folder that file names start from.',
    async run(session, rest) {
      session.folder = (await withCard(session, (card) => findFolder(session, card, rest))).path;
      return [`CF:/${session.folder}`];
    },
  },
  {
    usage: 'delete FILE',
    help: 'Deletes a file from the card.',
    run: (session, rest) => withCard(session, (card) => remove(session, card, rest)),
  },
  {
    usage: 'readperf FILE',
    help: 'Measures how fast a file is read. A file that has been read before may come from memory.',
    run: (session, rest) => withCard(session, (card) => measureReading(session, card, rest)),
  },
];
