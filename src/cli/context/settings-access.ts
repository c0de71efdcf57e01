import { resolve } from 'node:path';
import { askPlayer } from '../../main/control/local-socket';
import { isFolderName } from '../../main/settings/network-settings';
import {
  DEFAULT_SETTINGS,
  describeValue,
  parseSetting,
  SETTINGS,
  type SettingKey,
  type Settings,
} from '../../main/settings/settings-table';
import type { Context } from './context';

export async function readSettings({ dataDir, store, overrides }: Context): Promise<Settings> {
  const answer = await askPlayer(dataDir, { type: 'read-settings' });
  return { ...store.current, ...answer, ...overrides };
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
  const isFolder = key === 'drives.watch' || (key === 'content.url' && isFolderName(typed ?? ''));
  const text = isFolder && typed ? resolve(typed) : typed;
  const value = text === undefined ? undefined : parseSetting(key, text)[key];
  const told = await storeSetting(context, key, value);
  const effect =
    SETTINGS[key].restarts === 'player'
      ? ' Start the player again for it to act.'
      : ' The player has taken it.';
  return `${key} is now ${describeValue(key, value ?? DEFAULT_SETTINGS[key])}.${told ? effect : ''}`;
}
