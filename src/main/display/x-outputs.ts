import { readdir, readFile } from 'node:fs/promises';
import type { Log } from '../../core/events';
import { causeOf, problemAt, warning, wholeFile } from '../../core/problem';
import type { ScreenChoice } from '../../core/stage/operator';
import { runChild } from '../system/child-process';
import { errorCode } from '../system/system-errors';
import { chooseScreen, describeScreens, type AttachedScreen, type AttachedScreens } from './screens';

export interface XOutput extends AttachedScreen {
  isConnected: boolean;
  isOn: boolean;
  /** It is on at the size that it prefers, in the corner of the desktop. */
  isRight: boolean;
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
    const isRight = place?.endsWith('+0+0') === true && (!preferred || preferred[0].includes('*'));
    return {
      name,
      width: Number(width),
      height: Number(height),
      isMain: Boolean(isMain),
      isConnected: state === 'connected',
      isOn: Boolean(place),
      isRight,
    };
  });
}

/**
 * What to tell xrandr so that the chosen screen alone is on, which also makes a touch panel cover just that. With
 * none connected all is left as it is: a monitor that sleeps may seem to be unplugged.
 */
export function arrangement(outputs: XOutput[], wanted: string): string[] {
  const chosen = chooseScreen(
    outputs.filter(({ isConnected }) => isConnected),
    wanted,
  );
  if (!chosen) return [];
  const others = outputs.filter((output) => output !== chosen && output.isOn);
  if (chosen.isRight && !others.length) return [];
  return [
    '--output',
    chosen.name,
    '--auto',
    '--pos',
    '0x0',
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
  private outputs: XOutput[] = [];
  private view = '';
  private looks = 0;
  private asking: Promise<void> | undefined;
  private readonly timer = setInterval(() => void this.look(), LOOK_MS).unref();

  constructor(
    private readonly wanted: () => string,
    private readonly log: Log,
  ) {
    this.follow();
  }

  list(): ScreenChoice[] {
    return describeScreens(
      this.outputs.filter(({ isConnected }) => isConnected),
      this.wanted(),
    );
  }

  follow(): void {
    this.asking ??= this.arrange().finally(() => (this.asking = undefined));
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async look(): Promise<void> {
    const view = await kernelsView();
    if (view !== this.view) [this.view, this.looks] = [view, 0];
    // The X server hears of a change a moment after the kernel.
    if (!view || this.looks++ % ASK_EVERY_LOOKS < 2) this.follow();
  }

  private async arrange(): Promise<void> {
    try {
      // Without --current it would probe, which makes some screens blink.
      this.outputs = parseOutputs(await xrandr('--current'));
      const args = arrangement(this.outputs, this.wanted());
      if (args.length) await xrandr(...args);
    } catch (thrown) {
      const fix =
        errorCode(thrown) === 'ENOENT' ? 'Install x11-xserver-utils, for xrandr.' : 'It is tried again.';
      const message = `the screens cannot be arranged (${causeOf(thrown)}). ${fix}`;
      this.log({ type: 'problem', ...problemAt(wholeFile('display.screen'), warning('no-xrandr', message)) });
    }
  }
}
