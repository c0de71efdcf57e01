import { access, constants } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { USUAL_CHIP, type Wire } from '../../settings/wire';
import { keepSuccess } from '../../system/keep-success';
import { runChild } from '../../system/child-process';
import { isHigh, ofKind, type Board, type BoardHost, type Demand, type Output } from '../drivers/board';
import { Connections, type Handle } from '../drivers/connection';
import type { Device } from '../drivers/device-log';
import { startHelper } from '../drivers/helper-program';
import { findGpiod, type Gpiod } from './gpiod';

const READ_TIMEOUT_MS = 2000;

/** Inputs of one chip that have the same bias, and so can share a gpiomon. */
type Group = [Wire, ...Wire[]];

const chipOf = ({ device }: Wire): string => resolve('/dev', device || USUAL_CHIP);

const describe = (wires: Group): Device => ({
  name: `GPIO line${wires.length > 1 ? 's' : ''} ${wires.map(({ pin }) => pin).join(', ')} of ${chipOf(wires[0])}`,
  setting: 'GPIO',
  fix: 'Check with gpioinfo that the lines are there and free, and that this user may open the chip.',
});

/** Linux GPIO. A line is driven only while a gpioset holds it, so each light has its own. */
export class GpioBoard implements Board {
  private readonly monitors: Connections<Group>;
  private readonly holders: Connections<Output>;
  private readonly gpiod = keepSuccess(findGpiod);

  constructor(private readonly host: BoardHost) {
    this.monitors = new Connections(host.log, { describe, open: (group, lost) => this.monitor(group, lost) });
    this.holders = new Connections(host.log, {
      describe: (output) => describe([output]),
      open: (output, lost) => this.hold(output, lost),
    });
  }

  follow({ inputs, outputs }: Demand): void {
    const groups = new Map<string, Group>();
    for (const wire of ofKind(inputs, 'gpio')) {
      const key = `${chipOf(wire)} ${wire.bias}`;
      const group = groups.get(key);
      if (!group) groups.set(key, [wire]);
      else if (!group.some(({ pin }) => pin === wire.pin)) group.push(wire);
    }
    this.monitors.want(groups);
    this.holders.want(new Map(ofKind(outputs, 'gpio').map((wire) => [`${chipOf(wire)} ${wire.pin}`, wire])));
  }

  /** Some chips keep a line's last level when it is let go, so the last switching is given time. */
  async close(): Promise<void> {
    await this.holders.settled();
    await Promise.all([this.monitors.close(), this.holders.close()]);
  }

  /** The chip is looked at first, so that no program is started every second while it is away. */
  private async toolsFor(chip: string): Promise<Gpiod> {
    await access(chip, constants.R_OK | constants.W_OK);
    return this.gpiod();
  }

  private async monitor(group: Group, lost: (cause: unknown) => void): Promise<Handle> {
    const [chip, lines] = [chipOf(group[0]), group.map(({ pin }) => pin)];
    const [tools, { bias }] = [await this.toolsFor(chip), group[0]];
    // gpiomon tells only of changes. If the lines cannot be read, it says why.
    const levels = await runChild('gpioget', tools.read(chip, lines, bias), {
      timeoutMs: READ_TIMEOUT_MS,
    }).catch(() => '');
    for (const [at, level] of (levels.match(/[01]/g) ?? []).entries())
      if (group[at]) this.host.found(group[at], (level === '1') !== group[at].activeLow);
    const helper = await startHelper('gpiomon', tools.monitor(chip, lines, bias), lost);
    createInterface(helper.output).on('line', (line) => {
      const [pin, edge] = line.split(' ');
      const wire = group.find((known) => known.pin === pin);
      // Inverted here: older kernels did not apply the tools' own --active-low to edges.
      if (wire) this.host.changed(wire, (edge === '1') !== wire.activeLow);
    });
    return helper;
  }

  private async hold(output: Output, lost: (cause: unknown) => void): Promise<Handle> {
    const chip = chipOf(output);
    const args = (await this.toolsFor(chip)).hold(chip, output.pin, isHigh(output));
    const helper = await startHelper('gpioset', args, lost);
    helper.output.resume();
    return helper;
  }
}
