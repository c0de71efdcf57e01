import type { Command } from 'commander';
import { printable } from '../core/events';
import { statusRows } from '../core/fleet/status-rows';
import { describePlace } from '../core/problem';
import { askPlayer } from '../main/control/local-socket';
import { nameOfPlayer } from '../main/settings/settings-table';
import { contextOf, EXIT } from './context/context';

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('say what the running player plays, and how it is')
    .option('--json', 'print JSON, as it is sent over MQTT')
    .action(async ({ json }: { json?: true }, command: Command) => {
      const { dataDir, store } = contextOf(command);
      const status = await askPlayer(dataDir, { type: 'status' });
      process.exitCode = status ? EXIT.fine : EXIT.failed;
      if (json) console.log(JSON.stringify(status ?? { online: false, name: nameOfPlayer(store.current) }));
      else if (!status) console.log(`No player is running on ${dataDir}.`);
      else {
        const rows = [['Name', status.name] as const, ...statusRows(status)];
        const lines = [
          ...rows.map(([name, value]) => `${name}:`.padEnd(16) + value),
          ...status.problems.map((one) => `${one.severity}: ${describePlace(one)}: ${one.message}`),
        ];
        console.log(lines.map(printable).join('\n'));
      }
    });
}
