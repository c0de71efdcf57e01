import type { Command } from 'commander';
import { withoutSecrets } from '../core/secrets';
import { parseSetting, type SettingKey } from '../main/settings/settings-table';
import { contextOf } from './context/context';
import { storeSetting } from './context/settings-access';

interface Options {
  name?: string;
  content?: string;
  key?: string;
}

export function addJoin(program: Command): void {
  program
    .command('join')
    .description("enrol this player in a fleet, with the line that the fleet's page gives")
    .argument('<BROKER>', 'the address of the broker, with the name and password')
    .option('--name <NAME>', "this player's name")
    .option('--content <URL>', 'the web folder to play')
    .option('--key <KEY>', 'the public key that its cards are signed with')
    .action(async (broker: string, { name, content, key }: Options, command: Command) => {
      if (!content !== !key) command.error('error: --content and --key go together.');
      // The broker is last, so that the player never shows there under another name.
      const wanted: [SettingKey, string | undefined][] = [
        ['player.name', name],
        ['content.key', key],
        ['content.url', content],
        ['mqtt.url', broker],
      ];
      const given = wanted.filter(([, value]) => value !== undefined);
      for (const [setting, value] of given) parseSetting(setting, value);
      const context = contextOf(command);
      let isRunning = false;
      for (const [setting, value] of given) isRunning = await storeSetting(context, setting, value);
      const when = isRunning ? 'now' : 'when it is started';
      console.log(
        `This player connects to ${withoutSecrets(broker)} ${when}. "vitrine status" says how it is.`,
      );
    });
}
