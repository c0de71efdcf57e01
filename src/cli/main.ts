import { appFile, requireInstalled } from '../main/app-files';
import { addPlay } from './play';
import { newProgram, runProgram } from './program';

// The first picture waits for `play`, which then stays in memory for months. So it loads no other command.
if (process.argv[2] === 'play') {
  const program = newProgram();
  addPlay(program);
  runProgram(program);
} else requireInstalled(appFile('dist', 'commands.cjs'));
