import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WINDOWS_PROGRAMS } from '../../../scripts/setup/windows.js';
import { endProcess } from '../../rig/wait.js';

const CMDLETS = readFileSync(new URL('cmdlets.ps1', import.meta.url), 'utf8');
/** That of Wine's one user, whose part of the registry is loaded. */
export const SID = 'S-1-5-21-0-0-0-1000';
export const OWN_PLAN = '11111111-2222-3333-4444-555555555555';

/** Each gives what it prints, or false if it fails. The words are French, as nothing may depend on English ones. */
const PROGRAMS = {
  fltmc: (machine) => machine.isAdministrator && '',
  schtasks(machine, verb) {
    const { hasOldTask } = machine;
    if (verb === '/Delete') machine.hasOldTask = false;
    return hasOldTask && '';
  },
  powercfg(machine, verb, plan, other) {
    const { plans } = machine;
    const line = ([id, name]) =>
      `GUID du mode : ${id}  (${name})${id === machine.activePlan ? ' *' : ''}\r\n`;
    if (verb === '/list') return Object.entries(plans).map(line).join('');
    if (verb === '/change') return '';
    if (!plans[plan] || (verb === '/delete' && plan === machine.activePlan)) return false;
    if (verb === '/duplicatescheme' && plans[other]) return false;
    if (verb === '/duplicatescheme') plans[other] = plans[plan];
    if (verb === '/changename') plans[plan] = other;
    if (verb === '/setactive') machine.activePlan = plan;
    if (verb === '/delete') delete plans[plan];
    return '';
  },
};

/** Answers `relay.cjs`. PowerShell scripts run in the real PowerShell for Linux, after `cmdlets.ps1`. */
export async function serveStandIns(folder) {
  const file = join(folder, 'machine.json');
  const write = (machine) => {
    writeFileSync(`${file}.next`, JSON.stringify(machine));
    renameSync(`${file}.next`, file);
  };
  const read = () => JSON.parse(readFileSync(file, 'utf8'));
  const plans = { [OWN_PLAN]: 'Normal' };
  write({
    sticks: [],
    roots: [],
    nextSid: SID,
    isAdministrator: true,
    hasOldTask: false,
    plans,
    activePlan: OWN_PLAN,
  });
  const children = [];
  const gate = { opened: Promise.resolve() };

  async function runPowerShell(args, send, socket) {
    await gate.opened;
    const script = Buffer.from(
      `${CMDLETS}\n${Buffer.from(args.at(-1), 'base64').toString('utf16le')}`,
      'utf16le',
    );
    const child = spawn(WINDOWS_PROGRAMS.powershell, [...args.slice(0, -1), script.toString('base64')], {
      env: {
        PATH: process.env.PATH,
        HOME: folder,
        MACHINE_FILE: file,
        POWERSHELL_TELEMETRY_OPTOUT: '1',
        POWERSHELL_UPDATECHECK: 'Off',
        DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
      },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    children.push(child);
    socket.on('close', () => child.kill('SIGKILL'));
    if (socket.destroyed) child.kill('SIGKILL');
    child.stdout.setEncoding('utf8').on('data', (output) => send({ output }));
    return (await once(child, 'close'))[0] ?? 1;
  }

  function runOther(program, args, send) {
    const machine = read();
    const output = PROGRAMS[program](machine, ...args);
    write(machine);
    send({ output });
    return output === false ? 1 : 0;
  }

  const server = createServer((socket) => {
    const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
    const lines = createInterface(socket.on('error', () => undefined)).on('error', () => undefined);
    lines.once('line', async (line) => {
      const [program, ...args] = JSON.parse(line);
      const status =
        program === 'powershell.exe'
          ? await runPowerShell(args, send, socket)
          : runOther(program, args, send);
      send({ status });
      socket.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    read,
    change: (changes) => write({ ...read(), ...changes }),
    /** As just after a log-on. Gives the way to let it start. */
    holdPowerShellBack() {
      let open;
      gate.opened = new Promise((resolve) => (open = resolve));
      return open;
    },
    close: () => Promise.all([server.close(), ...children.map((child) => endProcess(child, 'SIGKILL'))]),
  };
}
