import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { printable } from '../core/events';
import { counted, quote } from '../core/problem';
import { Registry, registryCsv } from '../core/show/registry';
import { askPlayer } from '../main/control/local-socket';
import { RegistryStore } from '../main/store/registry-store';
import { plainCause } from '../main/system/system-errors';
import { contextOf, printLine, problemLine } from './context/context';

const openStore = (dataDir: string): RegistryStore =>
  new RegistryStore(dataDir, (problem) => console.error(problemLine(problem)));

async function read(command: Command): Promise<Registry> {
  const { dataDir } = contextOf(command);
  const answer = await askPlayer(dataDir, { type: 'read-registry' });
  return answer ? new Registry(answer) : openStore(dataDir).registry;
}

async function list(_options: object, command: Command): Promise<void> {
  const registry = await read(command);
  if (command.optsWithGlobals<{ json?: true }>().json) return printLine(JSON.stringify(registry));
  const lines = registry
    .list()
    .flatMap(([section, keys]) => [section, ...keys.map(([key, value]) => `  ${key} : ${value}`)]);
  await printLine(lines.map(printable).join('\n') || 'The registry is empty.');
}

async function exportTo(file: string | undefined, _options: object, command: Command): Promise<void> {
  const text = registryCsv(await read(command));
  if (file === undefined) return void process.stdout.write(text);
  await writeFile(file, text).catch((thrown: unknown) => {
    throw new Error(`${file} cannot be written: ${plainCause(thrown)}. Choose another place.`);
  });
  console.log(`Wrote the registry to ${file}.`);
}

async function clear(
  section: string | undefined,
  key: string | undefined,
  _options: object,
  command: Command,
): Promise<void> {
  const { dataDir } = contextOf(command);
  const answer = await askPlayer(dataDir, { type: 'erase-registry', section, key });
  const erased = answer ?? (await openStore(dataDir).erase(section, key));
  if (!erased && section !== undefined) {
    const what = key === undefined ? `section ${quote(section)}` : `key ${quote(key)} in ${quote(section)}`;
    throw new Error(`there is no ${what}. Run "vitrine registry" to list them.`);
  }
  console.log(`Cleared ${counted(erased, 'key')}.`);
}

export function addRegistry(program: Command): void {
  const registry = program
    .command('registry')
    .description('list, export and clear the counters that cards keep in the player')
    .option('--json', 'print the list as JSON');
  registry.command('list', { isDefault: true }).description('list every section and key').action(list);
  registry
    .command('export')
    .description('write it as CSV, for a spreadsheet')
    .argument('[FILE]', 'the file to write; without one, it is printed')
    .action(exportTo);
  registry
    .command('clear')
    .description('erase one key, one section, or everything')
    .argument('[SECTION]')
    .argument('[KEY]')
    .action(clear);
}
