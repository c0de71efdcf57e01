import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Log } from '../../core/events';
import { causeOf, problemAt, quote, warning, wholeFile } from '../../core/problem';
import { settingsOfScreen, type Settings } from '../settings/settings-table';
import { runChild } from '../system/child-process';
import { errorCode } from '../system/system-errors';

interface Pointer {
  id: string;
  name: string;
}

export interface TouchPanel {
  /** Of its pointers. Many panels show as two: one for touches, and one that acts as a mouse. */
  ids: string[];
  name: string;
  /** Its socket, which tells two of one make apart. */
  path: string;
}

const xinput = (...args: string[]): Promise<string> => runChild('xinput', args, { timeoutMs: 10_000 });

/** The pointers that tell where they are, as a mouse does not. */
export function parsePointers(listing: string): Pointer[] {
  return listing.split(/^(?=.*\bid=\d+)/m).flatMap((block) => {
    const [, name, id] = /^[^\p{L}\d]*(.*?)\s+id=(\d+)\s+\[slave\s+pointer/u.exec(block) ?? [];
    return name && id && /Valuator 0:[^]*?Mode: (\w+)/.exec(block)?.[1] === 'absolute' ? { id, name } : [];
  });
}

/** The USB socket in a device's path, or else the device that its inputs belong to. */
const socketIn = (path: string): string =>
  /.*\/(\d+-[\d.]+):/.exec(path)?.[1] ?? path.replace(/\/input\/input\d+\/.*/, '');

/** In the order of their sockets. */
export function panelsOf(pointers: (Pointer & { devicePath: string })[]): TouchPanel[] {
  const panels: TouchPanel[] = [];
  for (const { id, name, devicePath } of pointers) {
    const path = socketIn(devicePath);
    const same = panels.find((panel) => path && panel.path === path);
    if (same) same.ids.push(id);
    else panels.push({ ids: [id], name, path });
  }
  return panels.sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
}

/** The panel of each screen. Those that the operator has not named go to the screens in the order of their sockets. */
export function assignPanels(panels: TouchPanel[], wanted: string[]): (TouchPanel | undefined)[] {
  const named = wanted.map((text) => {
    if (/^\d+$/.test(text)) return panels[Number(text) - 1];
    return panels.find(
      ({ name, path }) => text && `${name} ${path}`.toLowerCase().includes(text.toLowerCase()),
    );
  });
  const free = panels.filter((panel) => !named.includes(panel));
  return wanted.map((text, index) => (text ? named[index] : free.shift()));
}

async function devicePathOf(id: string): Promise<string> {
  const node = /Device Node.*"(.*)"/.exec(await xinput('list-props', id))?.[1] ?? '';
  return node && realpath(`/sys/class/input/${basename(node)}`).catch(() => node);
}

/** X spreads a touch panel over all the screens. With several, this binds each panel to its own. */
export class TouchPanels {
  private outputs: (string | undefined)[] = [];
  /** What was last bound. Empty while there has only ever been one screen. */
  private bound = '';

  constructor(
    private readonly settings: () => Settings,
    private readonly log: Log,
  ) {}

  /** `haveMoved`: the screens have been arranged anew, which undoes what was bound. */
  async follow(outputs = this.outputs, haveMoved = false): Promise<void> {
    this.outputs = outputs;
    if (outputs.filter(Boolean).length < 2 && !this.bound) return;
    try {
      const wanted = outputs.map((_, index) =>
        settingsOfScreen(this.settings(), index)['touch.panel'].trim(),
      );
      const found = parsePointers(await xinput('list', '--long'));
      const binding = JSON.stringify([outputs, wanted, found]);
      if (binding === this.bound && !haveMoved) return;
      this.bound = binding;
      const pointers = await Promise.all(
        found.map(async (pointer) => ({ ...pointer, devicePath: await devicePathOf(pointer.id) })),
      );
      await this.bind(panelsOf(pointers), wanted);
    } catch (thrown) {
      this.bound &&= 'failed';
      const fix = errorCode(thrown) === 'ENOENT' ? 'Install xinput.' : 'It is tried again.';
      this.warn(`touch panels cannot be bound to their screens (${causeOf(thrown)}). ${fix}`);
    }
  }

  private async bind(panels: TouchPanel[], wanted: string[]): Promise<void> {
    const assigned = assignPanels(panels, wanted);
    for (const [index, name] of wanted.entries())
      if (name && !assigned[index])
        this.warn(
          `there is no touch panel ${quote(name)} for screen ${index + 1}. Plug it in, or name another.`,
        );
    const told: string[] = [];
    for (const [at, panel] of panels.entries()) {
      const index = Math.max(0, assigned.indexOf(panel));
      const output = this.outputs[index];
      if (!output) continue;
      for (const id of panel.ids) await xinput('map-to-output', id, output);
      told.push(`Touch panel ${at + 1} (${panel.name}, at ${panel.path}) lies on screen ${index + 1}.`);
    }
    for (const text of told) this.log({ type: 'status', text });
  }

  private warn(message: string): void {
    this.log({ type: 'problem', ...problemAt(wholeFile('touch.panel'), warning('touch-panel', message)) });
  }
}
