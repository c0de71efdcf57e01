import { realpath } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Log } from '../../core/events';
import { causeOf, problemAt, quote, warning, wholeFile } from '../../core/problem';
import { settingsOfScreen, type Settings } from '../settings/settings-table';
import { runChild } from '../system/child-process';
import { errorCode } from '../system/system-errors';

export interface TouchPanel {
  id: string;
  name: string;
  /** Its socket, which tells two of one make apart. */
  path: string;
}

const xinput = (...args: string[]): Promise<string> => runChild('xinput', args, { timeoutMs: 10_000 });

/** The pointers that tell where they are, as a mouse does not. */
export function parsePanels(listing: string): Omit<TouchPanel, 'path'>[] {
  return listing.split(/^(?=.*\bid=\d+)/m).flatMap((block) => {
    const [, name, id] = /^[^\p{L}\d]*(.*?)\s+id=(\d+)\s+\[slave\s+pointer/u.exec(block) ?? [];
    return name && id && /Valuator 0:[^]*?Mode: (\w+)/.exec(block)?.[1] === 'absolute' ? { id, name } : [];
  });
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

async function socketOf(id: string): Promise<string> {
  const node = /Device Node.*"(.*)"/.exec(await xinput('list-props', id))?.[1] ?? '';
  const path = await realpath(`/sys/class/input/${basename(node)}`).catch(() => node);
  return /.*\/(\d+-[\d.]+):/.exec(path)?.[1] ?? path;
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
      const found = parsePanels(await xinput('list', '--long'));
      const binding = JSON.stringify([outputs, wanted, found]);
      if (binding === this.bound && !haveMoved) return;
      this.bound = binding;
      const panels = await Promise.all(
        found.map(async (panel) => ({ ...panel, path: await socketOf(panel.id) })),
      );
      panels.sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
      await this.bind(panels, wanted);
    } catch (thrown) {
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
    for (const [at, panel] of panels.entries()) {
      const index = Math.max(0, assigned.indexOf(panel));
      const output = this.outputs[index];
      if (!output) continue;
      await xinput('map-to-output', panel.id, output);
      this.log({
        type: 'status',
        text: `Touch panel ${at + 1} (${panel.name}, at ${panel.path}) lies on screen ${index + 1}.`,
      });
    }
  }

  private warn(message: string): void {
    this.log({ type: 'problem', ...problemAt(wholeFile('touch.panel'), warning('touch-panel', message)) });
  }
}
