import type { FromStage } from '../../core/stage/messages';
import { unturned } from '../../core/stage/regions';
import type { Control, ControlButton, ControlsView } from '../../core/stage/visitor-controls';
import { element } from '../page/elements';
import type { Display } from '../pictures/display';
import { icon, type IconName } from './icons';

const TICK_MS = 250;
const UNIT = { width: 1, height: 1 };

const FACES: Partial<Record<Control, [icon: IconName, label: string]>> = {
  back: ['back', 'Back'],
  pause: ['pause', 'Pause'],
  subtitles: ['subtitles', 'Subtitles'],
  'subtitle-size': ['size', 'Size of subtitles'],
  quieter: ['quieter', 'Quieter'],
  louder: ['louder', 'Louder'],
};

function timeOf(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
}

/** The controls that lie over a film for visitors. The table decides what they are, and what they do. */
export class ControlBar {
  private readonly root = element('div', 'control-bar for-visitors');
  private readonly played = element('div', 'played');
  private readonly track = element('button', 'track', element('div', '', this.played));
  private readonly time = element('span', 'time');
  private view: ControlsView | null = null;
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly display: Display,
    private readonly positionOn: (layer: number) => number | undefined,
    private readonly tellPlayer: (message: FromStage) => void,
  ) {
    this.track.ariaLabel = 'Position';
    this.answer(this.track, ({ clientX, clientY }) => {
      const { left, top, width, height } = this.track.getBoundingClientRect();
      const { x } = unturned(
        { x: (clientX - left) / width, y: (clientY - top) / height },
        UNIT,
        display.rotation,
      );
      tellPlayer({
        type: 'control',
        control: 'progress',
        ms: Math.min(0.99, Math.max(0, x)) * (this.view?.durationMs ?? 0),
      });
    });
    // Subtitles and overlays keep above it.
    new ResizeObserver(() => display.setLength('controls', this.root.offsetHeight)).observe(this.root);
  }

  show(view: ControlsView | null): void {
    const { root } = this;
    this.view = view;
    clearInterval(this.timer);
    if (!view) {
      root.remove();
      return;
    }
    const parts = view.buttons.map((button) => this.buttonFor(button, view));
    const isTransport = ({ control }: ControlButton): boolean => control === 'back' || control === 'pause';
    if (view.durationMs)
      parts.splice(
        view.buttons.filter(isTransport).length,
        0,
        element('div', 'progress', this.track, this.time),
      );
    root.replaceChildren(...parts);
    root.classList.toggle('wide', view.durationMs !== null);
    if (!root.isConnected) this.display.appendToScreen(root);
    if (view.durationMs) this.timer = setInterval(() => this.tick(), TICK_MS);
    this.tick();
  }

  private buttonFor(
    { control, label, isOn = false, isDisabled = false }: ControlButton,
    view: ControlsView,
  ): HTMLElement {
    const [face, name] = control === 'pause' && isOn ? (['play', 'Play'] as const) : (FACES[control] ?? []);
    const button = element('button', '', face ? icon(face) : (label ?? ''));
    Object.assign(button, {
      ariaLabel: name ?? label,
      ariaPressed: String(isOn),
      ariaDisabled: String(isDisabled),
      tabIndex: -1,
    });
    button.classList.toggle('reached', control === view.focus);
    this.answer(button, () => this.tellPlayer({ type: 'control', control }));
    if (control !== 'louder') return button;
    const level = element('div', 'level');
    level.style.setProperty('--level', String(view.volume));
    return element('div', 'volume', level, button);
  }

  /** At the press, as a region does. A panel that the player reads itself gives only a click. */
  private answer(button: HTMLElement, act: (event: MouseEvent) => void): void {
    button.addEventListener('pointerdown', (event) => event.isPrimary && !event.button && act(event));
    button.addEventListener('click', (event) => !event.isTrusted && act(event));
    button.addEventListener('mousedown', (event) => event.preventDefault());
  }

  private tick(): void {
    const { layer = 0, durationMs } = this.view ?? {};
    const ms = this.positionOn(layer);
    if (ms === undefined || !durationMs) return;
    this.played.style.transform = `scaleX(${Math.min(1, ms / durationMs).toFixed(3)})`;
    const time = `${timeOf(Math.min(ms, durationMs))} / ${timeOf(durationMs)}`;
    if (time !== this.time.textContent) this.time.textContent = time;
  }
}
