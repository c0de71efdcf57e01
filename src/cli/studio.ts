import type { Command } from 'commander';
import { parseWhole } from '../core/card/values';
import { onStopSignal } from '../main/supervision/signals';
import { engineFor } from './context/card-access';
import { cardFolder, contextOf, invalid, parsePort } from './context/context';

const parseScreen = (text: string): number =>
  parseWhole(text, 99) ?? invalid('Give the number of a screen, such as 2.');

export function addStudio(program: Command): void {
  program
    .command('studio')
    .description('see, test and draw on a card in your browser')
    .argument('<CARD>', 'the folder or stick')
    .option('--port <N>', 'the port on this machine (default: a free one)', parsePort)
    .option(
      '--screen <N>',
      'of a card for several screens, the one to work on (default: the first)',
      parseScreen,
    )
    .action(
      async (card: string, { port = 0, screen }: { port?: number; screen?: number }, command: Command) => {
        const context = contextOf(command);
        const { startStudio } = await import('../main/studio/studio');
        const studio = await startStudio(cardFolder(card), {
          ...context,
          engine: engineFor(context),
          port,
          screen,
        });
        const stopListening = onStopSignal(() => {
          stopListening();
          void studio.close();
        });
        console.log(studio.url);
        console.error(
          'Open that address in Chrome, Edge or Chromium on this machine. Ctrl+C ends the studio.',
        );
      },
    );
}
