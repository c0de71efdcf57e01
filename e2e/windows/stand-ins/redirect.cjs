/* eslint-disable @typescript-eslint/no-require-imports -- Node loads this with --require. */
// Wine lacks these programs, or has only stubs of them. This runs relay.cjs in their place.
const childProcess = require('node:child_process');
const { join } = require('node:path');

const LACKING = ['powershell.exe', 'powercfg', 'fltmc', 'schtasks'];
const { spawn } = childProcess;
childProcess.spawn = (program, args, options) =>
  LACKING.includes(program)
    ? spawn(process.execPath, [join(__dirname, 'relay.cjs'), program, ...args], options)
    : spawn(program, args, options);
