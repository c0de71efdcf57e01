import type { Command } from 'commander';
import { writeDemoCard } from '../main/demo/demo-card';
import { contextOf, count, engineFor } from './common';

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('write the demo card, an example to copy; no file is overwritten')
    .argument('<DIR>', 'the folder or stick to write to')
    .action(async (folder: string, _options: object, command: Command) => {
      const ffmpeg = await engineFor(contextOf(command)).tools.ffmpeg();
      const files = await writeDemoCard(folder, ffmpeg.path);
      console.log(`Wrote the demo card, ${count(files.length, 'file')}, to ${folder}.`);
      console.log(
        'Play it with "vitrine play", and open its autoplay.bsp in a text editor to see how it works.',
      );
    });
}
