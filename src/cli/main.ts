import { appFile, requireInstalled } from '../main/system/app-files';
import { addKioskShell } from './kiosk-shell';
import { addPlay } from './play';
import { newProgram, runProgram } from './program';

// The first picture waits for these two, which then stay in memory for months. So they load no other command.
if (['play', 'kiosk-shell'].includes(process.argv[2] ?? '')) {
  const program = newProgram();
  addPlay(program);
  addKioskShell(program);
  runProgram(program);
} else requireInstalled(appFile('dist', 'commands.cjs'));
