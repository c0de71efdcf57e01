import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { thisMachine, type KioskMachine } from '../main/kiosk/machines';
import { describeStep, takeStep, type InstallStep } from '../main/kiosk/steps';
import {
  DEFAULT_ACTIVE_HOURS,
  MOST_ACTIVE_HOURS,
  parseHours,
  type Hours,
  type WindowsChoices,
} from '../main/kiosk/windows-policies';
import { openSettings } from '../main/settings/open-settings';
import { isPin, PIN_HELP } from '../main/settings/pin';
import {
  BadSetting,
  describeValue,
  KEY_FILE,
  type SettingKey,
  type Settings,
} from '../main/settings/settings-table';
import { contextOf, invalid } from './context/context';
import { storeSetting } from './context/settings-access';
import { openQuestions, type Questions } from './questions';
import { typedInput } from './typed-input';

interface Options {
  dryRun?: true;
  undo?: true;
  root?: string;
  pin?: string;
  /** False for --no-stick-key. */
  stickKey?: string | false;
  autoLogon?: boolean;
  activeHours?: Hours;
}

async function askForPin(questions: Questions, hasOne: boolean): Promise<string | undefined> {
  for (;;) {
    const keeping = hasOne ? ', or Enter to keep the present one' : '';
    const pin = await questions.ask(`Choose a PIN for the operator screen (${PIN_HELP}${keeping}):`, true);
    if (!pin && hasOne) return undefined;
    if (pin === undefined)
      throw new BadSetting(`a kiosk needs a PIN of ${PIN_HELP}. Type it in, or give it with --pin.`);
    // A pipe makes no slips.
    const isSure = isPin(pin) && (!typedInput().isTTY || pin === (await questions.ask('Once more:', true)));
    if (isSure) return pin;
    console.log(isPin(pin) ? 'The two differ.' : `A PIN is ${PIN_HELP}.`);
  }
}

async function offerStickKey(questions: Questions): Promise<string | undefined> {
  const answer = await questions.ask(
    "Ignore sticks that lack your key, so that a visitor's stick does nothing? [y/N]",
  );
  return /^y(es)?$/i.test(answer ?? '') ? randomBytes(8).toString('hex') : undefined;
}

async function offerLogOn(questions: Questions): Promise<boolean> {
  return !/^no?$/i.test(
    (await questions.ask("Log on as the kiosk's user at each start, with no one's help? [Y/n]")) ?? '',
  );
}

const choicesOf = ({ autoLogon = true, activeHours = DEFAULT_ACTIVE_HOURS }: Options): WindowsChoices => ({
  logsOnByItself: autoLogon,
  activeHours,
});

/** Takes `--set` and the flags, and asks for what is still open. */
async function choose(
  { dataDir, isWindows }: KioskMachine,
  options: Options,
  given: Partial<Settings>,
): Promise<{ settings: Partial<Settings>; choices: WindowsChoices }> {
  const present = openSettings(dataDir).current;
  let questions: Questions | undefined;
  const asking = (): Questions => (questions ??= openQuestions());
  // A script that gives the PIN as a flag is not asked anything.
  const mayAsk = (): boolean => questions !== undefined || typedInput().isTTY;
  try {
    const pin =
      options.pin ?? given['operator.pin'] ?? (await askForPin(asking(), present['operator.pin'] !== ''));
    let key = options.stickKey === false ? '' : (options.stickKey ?? given['drives.key']);
    if (key === undefined && !present['drives.key'] && mayAsk()) key = await offerStickKey(asking());
    const autoLogon = options.autoLogon ?? (isWindows && mayAsk() ? await offerLogOn(asking()) : true);
    return {
      settings: {
        ...given,
        ...(pin !== undefined && { 'operator.pin': pin }),
        ...(key !== undefined && { 'drives.key': key }),
      },
      choices: choicesOf({ ...options, autoLogon }),
    };
  } finally {
    questions?.close();
  }
}

function preview(steps: InstallStep[], { root }: KioskMachine): void {
  for (const step of steps) {
    console.log(`Would ${describeStep(step, root)}`);
    const details = step.do === 'write' ? step.text.trimEnd() : step.do === 'task' && step.details.join('\n');
    if (details) console.log(details.replace(/^(?=.)/gm, '    '));
  }
}

async function carryOut(steps: InstallStep[], { root }: KioskMachine): Promise<void> {
  for (const step of steps) {
    console.log(describeStep(step, root));
    await takeStep(step, root);
  }
}

async function install(machine: KioskMachine, options: Options, given: Partial<Settings>): Promise<void> {
  for (const lack of await machine.checkFitness()) console.log(`warning: ${lack}`);
  const { settings, choices } = await choose(machine, options, given);
  await carryOut(machine.install(choices), machine);
  await machine.withDataFolder(async (dataDir) => {
    const store = openSettings(dataDir);
    for (const [key, value] of Object.entries(settings) as [SettingKey, unknown][]) {
      await storeSetting({ dataDir, store }, key, value);
      console.log(`${key} is ${describeValue(key, value)} in ${dataDir}`);
    }
  });
  const key = settings['drives.key'];
  if (key)
    console.log(
      `\nOnly sticks with a file ${KEY_FILE} in their top folder will play. It must hold this line:\n\n  ${key}`,
    );
  console.log(`\n${machine.afterInstall(choices)}`);
}

export function addInstallKiosk(program: Command): void {
  program
    .command('install-kiosk')
    .description(
      'make this machine start into Vitrine and keep it running; what --set gives is stored for it',
    )
    .option('--dry-run', 'show every change, and make none')
    .option('--undo', 'take it back; settings, counters and kept content stay')
    .option('--pin <DIGITS>', "the operator's PIN, in place of being asked", (text) =>
      isPin(text) ? text : invalid(`A PIN is ${PIN_HELP}.`),
    )
    .option('--stick-key <TEXT>', 'heed only sticks that carry this key')
    .option('--no-stick-key', 'heed any stick')
    .option('--auto-logon', "on Windows, log on as the kiosk's user at each start, in place of being asked")
    .option('--no-auto-logon', 'on Windows, leave the log-on as it is')
    .option(
      '--active-hours <FROM-TO>',
      'on Windows, the hours in which no update restarts the machine (default: 6-24)',
      (text) =>
        parseHours(text) ??
        invalid(`Give two whole hours, at most ${MOST_ACTIVE_HOURS} apart, such as 8-22.`),
    )
    .option('--root <DIR>', 'on Linux, write into this folder as if it were /, and start nothing', (path) =>
      resolve(path),
    )
    .action(async (options: Options, command: Command) => {
      const machine = await thisMachine(options.root);
      if (!machine.isWindows && (options.activeHours ?? options.autoLogon) !== undefined)
        command.error('error: --active-hours and --auto-logon are for Windows.');
      if (options.dryRun) {
        preview(options.undo ? machine.undo : machine.install(choicesOf(options)), machine);
        if (!options.undo)
          console.log(`Would ask for a PIN, offer drives.key, and store both in ${machine.dataDir}`);
        return;
      }
      await machine.checkRights();
      if (!options.undo) return install(machine, options, contextOf(command).overrides);
      await carryOut(machine.undo, machine);
      console.log(`\nThe machine no longer starts into Vitrine. Its data stays in ${machine.dataDir}.`);
    });
}
