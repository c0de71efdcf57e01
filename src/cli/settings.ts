import type { Command } from 'commander';
import {
  BadSetting,
  describeValue,
  parseKey,
  SETTING_KEYS,
  SETTINGS,
  type SettingKey,
  type Settings,
} from '../main/settings/settings-table';
import { contextOf, problemLine, splitAssignment } from './context/context';
import { changeSetting, readSettings } from './context/settings-access';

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
