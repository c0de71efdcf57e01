import { Option, type Command } from 'commander';
import { counted } from '../core/problem';
import { CARDS, type CardName } from '../main/demo/cards';
import { writeDemoCard } from '../main/demo/demo-card';
import { engineFor } from './context/card-access';
import { contextOf } from './context/context';

const EXAMPLES = Object.keys(CARDS).filter((name) => name !== 'demo');

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('write the demo card, or a small example to copy; no file is overwritten')
    .argument('<DIR>', 'the folder or stick to write to')
    .addOption(new Option('--example <NAME>', 'write this example in place of the demo').choices(EXAMPLES))
    .action(async (folder: string, { example }: { example?: CardName }, command: Command) => {
      const card = example ?? 'demo';
      const ffmpeg = await engineFor(contextOf(command)).tools.ffmpeg();
      const files = await writeDemoCard(card, folder, ffmpeg.path);
      console.log(
        `Wrote the ${example ? `${example} example` : 'demo card'}, ${counted(files.length, 'file')}, to ${folder}.`,
      );
      console.log(`Play it with "vitrine play", and open its ${CARDS[card].control} to see how it works.`);
    });
}
