import { resolve } from 'node:path';
import type { Command } from 'commander';
import { askPlayer } from '../main/player/local-socket';
import {
  BadSetting,
  DEFAULT_SETTINGS,
  describeValue,
  parseKey,
  parseSetting,
  SETTING_KEYS,
  SETTINGS,
  type SettingKey,
  type Settings,
} from '../main/store/settings-table';
import { contextOf, problemLine, splitAssignment, type Context } from './common';

type Wish =
  { to: 'list' } | { to: 'read' | 'unset'; key: SettingKey } | { to: 'set'; key: SettingKey; value: string };

const USAGE = `
Examples:
  vitrine settings                         list them all
  vitrine settings get display.rotate
  vitrine settings set display.rotate 90   or: vitrine settings display.rotate=90
  vitrine settings unset display.rotate    back to the default`;

function parseWish(words: string[]): Wish {
  const verb = ['list', 'get', 'set', 'unset'].find((known) => known === words[0]);
  const [first, ...rest] = words.slice(verb ? 1 : 0);
  if (first === undefined && (verb ?? 'list') === 'list') return { to: 'list' };
  const parts: (string | undefined)[] = [...(splitAssignment(first ?? '') ?? [first]), ...rest];
  const [name, value, ...extra] = parts;
  if (name && !extra.length && verb !== 'list') {
    const key = parseKey(name);
    if (value === undefined && verb !== 'set') return { to: verb === 'unset' ? 'unset' : 'read', key };
    if (value !== undefined && (verb ?? 'set') === 'set') return { to: 'set', key, value };
  }
  throw new BadSetting('write "settings get KEY", "settings set KEY VALUE" or "settings unset KEY".');
}

export async function readSettings({ dataDir, store, overrides }: Context): Promise<Settings> {
  const answer = await askPlayer(dataDir, { type: 'read-settings' });
  return { ...store.current, ...(answer?.result as Settings | undefined), ...overrides };
}

/** Through the player, if one runs. Gives whether one does. */
export async function storeSetting(
  { dataDir, store }: Omit<Context, 'overrides'>,
  key: SettingKey,
  value: unknown,
): Promise<boolean> {
  const answer = await askPlayer(dataDir, { type: 'change-setting', key, value });
  if (!answer) store.change(key, value);
  return answer !== undefined;
}

export async function changeSetting(
  context: Context,
  key: SettingKey,
  typed: string | undefined,
): Promise<string> {
  // The player may be started from any folder.
  const text = key === 'drives.watch' && typed ? resolve(typed) : typed;
  const value = text === undefined ? undefined : parseSetting(key, text)[key];
  const told = await storeSetting(context, key, value);
  const effect = SETTINGS[key].needsRestart
    ? ' Start the player again for it to act.'
    : ' The player has taken it.';
  return `${key} is now ${describeValue(key, value ?? DEFAULT_SETTINGS[key])}.${told ? effect : ''}`;
}

function describeAll(settings: Settings): string {
  return SETTING_KEYS.filter((key) => settings[key] || !SETTINGS[key].isOneOfMany)
    .map((key) => `${key} = ${describeValue(key, settings[key])}\n    ${SETTINGS[key].help}`)
    .join('\n');
}

export function addSettings(program: Command): void {
  program
    .command('settings')
    .description('list, read and change settings; a running player takes changes at once')
    .argument('[WORDS...]', 'get KEY, set KEY VALUE, or unset KEY')
    .option('--json', 'print JSON')
    .addHelpText('after', USAGE)
    .action(async (words: string[], { json }: { json?: true }, command: Command) => {
      const wish = parseWish(words);
      const context = contextOf(command);
      for (const problem of context.store.problems) console.error(problemLine(problem));
      if (wish.to === 'list') {
        const settings = await readSettings(context);
        console.log(json ? JSON.stringify(settings) : describeAll(settings));
      } else if (wish.to === 'read') {
        const value = (await readSettings(context))[wish.key];
        console.log(json ? JSON.stringify(value) : String(value));
      } else console.log(await changeSetting(context, wish.key, wish.to === 'set' ? wish.value : undefined));
    });
}
