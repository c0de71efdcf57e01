import { once } from 'node:events';
import { Argument, type Command } from 'commander';
import { LIGHT_NUMBERS } from '../core/card/arguments';
import { LAST_BUTTON, parseLight } from '../core/card/values';
import { WORKING } from '../main/devices/drivers/device-log';
import { BUTTON_KEYS } from '../main/settings/device-settings';
import { parseWire } from '../main/settings/wire';
import { contextOf, EXIT, invalid, parseButton, parseSeconds } from './context/context';
import { listDevices } from './devices/list';
import { withDeviceMonitor, type MonitorLink } from './devices/monitor-link';
import { learnButtons, watchPresses } from './devices/presses';

interface Options {
  json?: true;
  for?: number;
  gpio?: string[];
}

/** Long enough for an Arduino to start. */
const LIGHT_MS = 10_000;

function parseGpio(text: string): string[] {
  const [lines = '', chip = ''] = text.split(':').reverse();
  const wires = lines.split(',').map((line) => `gpio ${chip} ${line}`);
  return wires.every((wire) => parseWire('button', wire))
    ? wires
    : invalid('Write it as 17,27,22 or as gpiochip1:17,27,22.');
}

const collectButton = (text: string, earlier: number[] = []): number[] => [...earlier, parseButton(text)];

async function switchLight(link: MonitorLink, light: number, isOn: boolean): Promise<void> {
  const wires = await link.ask({ type: 'switch-light', light, isOn });
  const named = ` (${wires.join(', or ') || `light.${light} is not set`})`;
  const lasts = link.isPlayers ? 'until the card next switches a light' : 'until this ends';
  console.log(`Switching light ${light}${named} ${isOn ? 'on' : 'off'}, ${lasts}.`);
  if (!link.isPlayers && !link.stopped.aborted) await once(link.stopped, 'abort');
  if (!isOn || link.isPlayers || Object.values(await link.ask({ type: 'device-states' })).includes(WORKING))
    return;
  console.error(
    `error: light ${light} reached no device. Plug in a USB relay board, or check light.${light}.`,
  );
  process.exitCode = EXIT.failed;
}

const listening = (command: Command): Command =>
  command
    .option('--gpio <LINES>', 'GPIO lines to listen to as well, such as 17,27,22', parseGpio)
    .option('--for <SECONDS>', 'end after this long', parseSeconds);

export function addDevices(program: Command): void {
  const devices = program
    .command('devices')
    .description('list what is attached, show presses, switch a light, and learn where the buttons are')
    .option('--json', 'print JSON');
  const optionsOf = (command: Command): Options => command.optsWithGlobals<Options>();

  devices
    .command('list', { isDefault: true })
    .description('list ports, USB devices, GPIO chips and sound devices')
    .action((_: Options, command: Command) =>
      listDevices(contextOf(command), optionsOf(command).json ?? false),
    );
  listening(devices.command('watch'))
    .description('show presses, keys and messages as they come')
    .action(({ gpio = [], for: ms }: Options, command: Command) =>
      withDeviceMonitor(contextOf(command), ms, (link) =>
        watchPresses(link, gpio, optionsOf(command).json ?? false),
      ),
    );
  listening(devices.command('learn'))
    .description('ask for a press of each button, and keep its wire in the settings')
    .argument('[BUTTONS...]', `which ones (default: 0 to ${LAST_BUTTON})`, collectButton)
    .action((buttons: number[], { gpio = [], for: ms }: Options, command: Command) =>
      withDeviceMonitor(contextOf(command), ms, (link) =>
        learnButtons(link, gpio, buttons.length ? buttons : [...BUTTON_KEYS.keys()]),
      ),
    );
  devices
    .command('light')
    .description('switch a light')
    .argument(
      '<LIGHT>',
      LIGHT_NUMBERS,
      (text) => parseLight(text) ?? invalid(`Lights are numbered ${LIGHT_NUMBERS}.`),
    )
    .addArgument(new Argument('[STATE]').choices(['on', 'off']).default('on'))
    .option(
      '--for <SECONDS>',
      `with no player running, how long to hold it (default: ${LIGHT_MS / 1000})`,
      parseSeconds,
    )
    .action((light: number, state: string, options: Options, command: Command) =>
      withDeviceMonitor(contextOf(command), options.for ?? LIGHT_MS, (link) =>
        switchLight(link, light, state === 'on'),
      ),
    );
}
