import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import valid from 'semver/functions/valid.js';
import { askPlayer } from '../main/control/local-socket';
import { readKey, readOrMakeKey } from '../main/settings/key-file';
import { publicKeyOf } from '../main/settings/update-keys';
import { APP_ROOT, VERSION } from '../main/system/app-files';
import { plainCause } from '../main/system/system-errors';
import { writeAtomically } from '../main/system/write-atomically';
import { AppSlots } from '../main/updates/app-slots';
import { gatherApp } from '../main/updates/gather-app';
import { packUpdate, UPDATE_EXTENSION } from '../main/updates/update-file';
import { refusalOf } from '../main/updates/updater';
import { contextOf, invalid } from './context/context';

interface MakeOptions {
  key: string;
  from: string;
  as?: string;
}

async function makeKey(file: string): Promise<void> {
  const { key, isNew } = await readOrMakeKey(file);
  const publicKey = publicKeyOf(key);
  console.log(
    isNew
      ? `Wrote ${file}. Keep it safe, and off sticks and players.`
      : `${file} is there already, and is left as it is.`,
  );
  console.log(`On each player, run:\n\n  vitrine settings set update.key ${publicKey}`);
}

async function makeUpdate(file: string | undefined, { key, from, as }: MakeOptions): Promise<void> {
  const privateKey = await readKey(key);
  const { version, files } = await gatherApp(from, as);
  const path = file ?? `vitrine-${version}.${UPDATE_EXTENSION}`;
  await writeAtomically(path, packUpdate(version, files, privateKey)).catch((thrown: unknown) => {
    throw new Error(`${path} cannot be written: ${plainCause(thrown)}. Choose another place.`);
  });
  const naming = path.endsWith(`.${UPDATE_EXTENSION}`)
    ? ''
    : `, under a name that ends in .${UPDATE_EXTENSION}`;
  console.log(`Wrote Vitrine ${version} to ${path}. Copy it into the top folder of a stick${naming}.`);
}

async function install(file: string, _: object, command: Command): Promise<void> {
  const { dataDir, store } = contextOf(command);
  const path = resolve(file);
  try {
    const answer = await askPlayer(dataDir, { type: 'install-update', path });
    if (answer) {
      console.log(answer);
      return;
    }
    const version = await new AppSlots(dataDir).install(path, store.current['update.key']);
    console.log(`Vitrine ${version} is installed, and runs from the next start.`);
  } catch (thrown) {
    throw new Error(refusalOf(basename(file), thrown), { cause: thrown });
  }
}

async function status({ json }: { json?: true }, command: Command): Promise<void> {
  const { dataDir } = contextOf(command);
  const slots = new AppSlots(dataDir);
  const found = {
    installed: VERSION,
    next: (await slots.choose()).slot?.version ?? VERSION,
    running: (await askPlayer(dataDir, { type: 'describe-player' }))?.version ?? null,
    failed: await slots.versions('failed'),
  };
  if (json) {
    console.log(JSON.stringify(found));
    return;
  }
  console.log(
    `Installed as a package: ${found.installed}\nAt the next start: ${found.next}\nRunning: ${found.running ?? 'no player'}`,
  );
  if (found.failed.length) console.log(`Failed to start: ${found.failed.join(', ')}`);
}

export function addUpdate(program: Command): void {
  const update = program
    .command('update')
    .description('make a signing key, make an update, install one, and see which runs');
  update
    .command('status', { isDefault: true })
    .description('show the versions in the data folder')
    .option('--json', 'print JSON')
    .action(status);
  update
    .command('key')
    .description('make a private key, and print the setting that makes players trust it')
    .argument('<FILE>', 'where to keep it; a key that is there is never replaced')
    .action(makeKey);
  update
    .command('make')
    .description('sign this Vitrine as an update')
    .argument('[FILE]', `the file to write (default: vitrine-VERSION.${UPDATE_EXTENSION})`)
    .requiredOption('--key <FILE>', 'the private key')
    .option('--from <DIR>', 'another built Vitrine to take', APP_ROOT)
    .option(
      '--as <VERSION>',
      'the version to give it, in place of its own',
      (text) => valid(text) ?? invalid('Write a version such as 1.2.3.'),
    )
    .action(makeUpdate);
  update
    .command('install')
    .description('install an update; a running player starts again in it')
    .argument('<FILE>')
    .action(install);
}
