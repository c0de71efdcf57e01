import { basename, resolve } from 'node:path';
import { SingleBar } from 'cli-progress';
import type { Command } from 'commander';
import { parseWhole } from '../core/card/values';
import { counted } from '../core/problem';
import { describeSize } from '../core/size';
import { FULL_REACH, keepApart, problemsToPublish, publish } from '../main/content/publish';
import { WebFolder } from '../main/content/web-folder';
import { readOrMakeKey } from '../main/settings/key-file';
import { engineFor } from './context/card-access';
import { cardFolder, contextOf, hasError, invalid, isRealTime, problemLine } from './context/context';

interface Options {
  key: string;
  from?: string;
  revision?: number;
  force?: true;
  json?: true;
}

function parseFrom(text: string): string {
  const time = text
    .trim()
    .replace(' ', 'T')
    .replace(/^[\d-]+$/, '$&T00:00');
  return isRealTime(time) ? time : invalid('Give a local time, such as 2031-12-22T10:00.');
}

const parseRevision = (text: string): number =>
  (parseWhole(text, 1e9) ?? 0) || invalid('Give a whole number, such as 12.');

async function run(card: string, dir: string, options: Options, command: Command): Promise<void> {
  const [root, folder] = [cardFolder(card), new WebFolder(resolve(dir))];
  keepApart(root, dir, options.key);
  const problems = await problemsToPublish(root, engineFor(contextOf(command), FULL_REACH));
  for (const problem of problems) console.error(problemLine(problem));
  if (hasError(problems) && !options.force)
    throw new Error('nothing was published, as the card has errors. Mend them, or add --force.');

  const { key, isNew } = await readOrMakeKey(options.key);
  if (isNew) console.error(`Wrote the key ${options.key}. Keep it safe, and off sticks and players.`);
  const before = await folder.read();
  const bar = new SingleBar({ clearOnComplete: true, format: '[{bar}] {percentage}%' });
  bar.start(1, 0);
  const progress = (share: number): void => bar.update(share);
  const published = await publish(root, folder, { ...options, key, name: basename(root), progress }).finally(
    () => bar.stop(),
  );
  const { revision, publicKey, files, bytes, newFiles, newBytes } = published;
  if (before && before.publicKey !== publicKey)
    console.error(
      `warning: revision ${before.revision} was signed with another key. Players that have that one refuse this revision.`,
    );
  if (options.json) {
    console.log(JSON.stringify(published));
    return;
  }
  const when = options.from ? ` It plays from ${options.from.replace('T', ' ')}.` : '';
  console.log(
    `Published revision ${revision}: ${counted(files, 'file')}, ${describeSize(bytes)}. New in it: ${counted(newFiles, 'file')}, ${describeSize(newBytes)}.${when}`,
  );
  if (before?.publicKey !== publicKey)
    console.log(
      `On each player, run:\n\n  vitrine settings set content.url ADDRESS-OF-THE-FOLDER\n  vitrine settings set content.key ${publicKey}`,
    );
}

export function addPublish(program: Command): void {
  program
    .command('publish')
    .description('check a card, and write it into a web folder that players fetch it from')
    .argument('<CARD>', 'the folder or stick')
    .argument('<DIR>', 'the web folder')
    .requiredOption('--key <FILE>', 'the private key; it is made if it is not there')
    .option(
      '--from <WHEN>',
      "the players' local time that it plays from, such as 2031-12-22T10:00",
      parseFrom,
    )
    .option('--revision <N>', 'the lowest number to give it, for a folder that was begun anew', parseRevision)
    .option('--force', 'publish it though it has errors')
    .option('--json', 'print JSON')
    .action(run);
}
