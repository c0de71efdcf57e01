import { readdir, readFile } from 'node:fs/promises';
import type { Log } from '../../core/events';
import { Listeners } from '../../core/listeners';
import { causeOf, problemAt, warning, wholeFile } from '../../core/problem';
import type { ScreenChoice } from '../../core/stage/operator';
import type { Settings } from '../settings/settings-table';
import { runChild } from '../system/child-process';
import { errorCode } from '../system/system-errors';
import {
  describeScreens,
  ScreenPlaces,
  wantedScreens,
  type AttachedScreen,
  type AttachedScreens,
} from './screens';
import { TouchPanels } from './touch-panels';

export interface XOutput extends AttachedScreen {
  isConnected: boolean;
  isOn: boolean;
  /** Where its left edge is, if it is on at the size that it prefers, at the top of the desktop. */
  rightAt: number | undefined;
  preferredWidth: number;
}

const LOOK_MS = 2000;
/** Even if the kernel has told of no change. */
const ASK_EVERY_LOOKS = 15;
const DRM = '/sys/class/drm';

export const xrandr = (...args: string[]): Promise<string> => runChild('xrandr', args, { timeoutMs: 10_000 });

export function parseOutputs(listing: string): XOutput[] {
  return listing.split(/^(?=\S)/m).flatMap((block) => {
    const [, name, state, isMain, place] =
      /^(\S+) (connected|disconnected)( primary)?( \d+x\d+\+\d+\+\d+)?/.exec(block) ?? [];
    if (!name) return [];
    const mode = (mark: string): RegExpExecArray | null =>
      new RegExp(`^ +(\\d+)x(\\d+).*${mark}`, 'm').exec(block);
    const [current, preferred] = [mode('\\*'), mode('\\+')];
    const [, width = 0, height = 0] = current ?? preferred ?? mode('') ?? [];
    const left = !preferred || preferred[0].includes('*') ? /\+(\d+)\+0$/.exec(place ?? '')?.[1] : undefined;
    return {
      name,
      width: Number(width),
      height: Number(height),
      isMain: Boolean(isMain),
      isConnected: state === 'connected',
      isOn: Boolean(place),
      rightAt: left === undefined ? undefined : Number(left),
      preferredWidth: Number(preferred?.[1] ?? width),
    };
  });
}

/** From the left, side by side. */
function leftEdgesOf(chosen: (XOutput | undefined)[]): (number | undefined)[] {
  let right = 0;
  return chosen.map((output) => output && (right += output.preferredWidth) - output.preferredWidth);
}

/**
 * What to tell xrandr so that only the chosen screens are on. With one, a touch panel then covers just that. With
 * none connected all is left as it is: a monitor that sleeps may seem to be unplugged.
 */
export function arrangement(outputs: XOutput[], chosen: (XOutput | undefined)[]): string[] {
  const lefts = leftEdgesOf(chosen);
  const others = outputs.filter((output) => !chosen.includes(output) && output.isOn);
  const isRight = chosen.every((output, at) => output?.rightAt === lefts[at]);
  if (!chosen.some(Boolean) || (isRight && !others.length)) return [];
  return [
    ...chosen.flatMap((output, at) =>
      output ? ['--output', output.name, '--auto', '--pos', `${lefts[at] ?? 0}x0`] : [],
    ),
    ...others.flatMap(({ name }) => ['--output', name, '--off']),
  ];
}

async function kernelsView(): Promise<string> {
  const names = await readdir(DRM).catch(() => []);
  return (
    await Promise.all(names.map((name) => readFile(`${DRM}/${name}/status`, 'utf8').catch(() => '')))
  ).join('');
}

/** In a kiosk's own X session there is no desktop to switch a screen on when it is plugged in, so this does. */
export class XOutputs implements AttachedScreens {
  readonly changes = new Listeners<undefined>();
  /** Of each of this PC's screens, on the desktop. Undefined for one that has no monitor. */
  leftEdges: (number | undefined)[] = [];
  private readonly places = new ScreenPlaces<XOutput>(({ name }) => name);
  private readonly panels: TouchPanels;
  private count = 1;
  private isOutdated = false;
  private outputs: XOutput[] = [];
  private view = '';
  private looks = 0;
  private asking: Promise<void> | undefined;
  private readonly timer = setInterval(() => void this.look(), LOOK_MS).unref();

  constructor(
    private readonly settings: () => Settings,
    private readonly log: Log,
  ) {
    this.panels = new TouchPanels(settings, log);
    this.follow();
  }

  list(): ScreenChoice[] {
    return describeScreens(
      this.outputs.filter(({ isConnected }) => isConnected),
      this.settings()['display.screen'],
    );
  }

  want(count: number): void {
    if (count === this.count) return;
    this.count = count;
    this.follow();
  }

  follow(): void {
    this.isOutdated = this.asking !== undefined;
    this.asking ??= this.arrange().finally(() => {
      this.asking = undefined;
      if (this.isOutdated) this.follow();
    });
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async look(): Promise<void> {
    const view = await kernelsView();
    if (view !== this.view) [this.view, this.looks] = [view, 0];
    // The X server hears of a change a moment after the kernel.
    if (!view || this.looks++ % ASK_EVERY_LOOKS < 2) this.follow();
    else await this.panels.follow();
  }

  private async arrange(): Promise<void> {
    try {
      // Without --current it would probe, which makes some screens blink.
      this.outputs = parseOutputs(await xrandr('--current'));
      const connected = this.outputs.filter(({ isConnected }) => isConnected);
      const chosen = this.places.assign(connected, wantedScreens(this.settings(), this.count));
      const [args, before] = [arrangement(this.outputs, chosen), this.leftEdges.join()];
      if (args.length) await xrandr(...args);
      this.leftEdges = leftEdgesOf(chosen);
      if (this.leftEdges.join() !== before) this.changes.tell(undefined);
      await this.panels.follow(
        chosen.map((output) => output?.name),
        args.length > 0,
      );
    } catch (thrown) {
      const fix =
        errorCode(thrown) === 'ENOENT' ? 'Install x11-xserver-utils, for xrandr.' : 'It is tried again.';
      const message = `the screens cannot be arranged (${causeOf(thrown)}). ${fix}`;
      this.log({ type: 'problem', ...problemAt(wholeFile('display.screen'), warning('no-xrandr', message)) });
    }
  }
}
