import { printable } from '../../core/events';
import { counted } from '../../core/problem';
import type { Press } from '../../main/devices/boards/panel';
import { describeHappening, type Happening } from '../../main/devices/device-monitor';
import { BUTTON_KEYS } from '../../main/settings/device-settings';
import { isSamePlace, parseWire } from '../../main/settings/wire';
import { EXIT, printLine } from '../context/context';
import type { MonitorLink } from './monitor-link';

/** An Uno's digital pins, but for 0 and 1, which carry the serial line, and 13, whose LED pulls it low. */
const FIRMATA_PINS = Array.from({ length: 11 }, (_, index) => `firmata ${index + 2}`);

/** Yields nothing once, as soon as it is listening. */
async function* happenings(link: MonitorLink, pins: string[]): AsyncGenerator<Happening | undefined> {
  const candidates = [...pins, ...((await link.settings())['firmata.port'] ? FIRMATA_PINS : [])];
  let after: number | undefined;
  while (!link.stopped.aborted) {
    const answer = await link.ask({ type: 'watch-devices', after, candidates });
    if (after === undefined) yield undefined;
    after = answer.next;
    yield* answer.happenings;
  }
}

export async function watchPresses(link: MonitorLink, pins: string[], asJson: boolean): Promise<void> {
  for await (const happening of happenings(link, pins)) {
    if (!happening) console.error('Watching. Press a button; Ctrl+C ends.');
    else await printLine(asJson ? JSON.stringify(happening) : printable(describeHappening(happening)));
  }
}

/** A wire serves one button, so any other that had it loses it. */
async function assign(link: MonitorLink, button: number, { wire }: Press): Promise<void> {
  const [settings, place] = [await link.settings(), parseWire('button', wire)];
  for (const [number, key] of BUTTON_KEYS.entries()) {
    const named = parseWire('button', settings[key]);
    if (number === button) await link.change(key, wire);
    else if (named && place && isSamePlace(named, place)) {
      await link.change(key, undefined);
      console.log(`${key} had that wire, and is now unset.`);
    }
  }
  console.log(printable(`button.${button} is now "${wire}".`));
}

export async function learnButtons(link: MonitorLink, pins: string[], buttons: number[]): Promise<void> {
  const learnt: string[] = [];
  for await (const happening of happenings(link, pins)) {
    const button = buttons[learnt.length];
    if (happening?.type === 'remark' || button === undefined) continue;
    if (happening && learnt.includes(happening.wire)) console.log('That one has just been learnt.');
    else if (happening) {
      await assign(link, button, happening);
      learnt.push(happening.wire);
    }
    const next = buttons[learnt.length];
    if (next === undefined) break;
    console.log(`Press button ${next}.${happening ? '' : ' Ctrl+C ends, and keeps what has been learnt.'}`);
  }
  console.log(`Learnt ${counted(learnt.length, 'button')}.`);
  if (!learnt.length) process.exitCode = EXIT.failed;
}
