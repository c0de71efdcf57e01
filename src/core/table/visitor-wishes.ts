import { ownNameOf } from '../card/languages';
import type { CueReport } from '../show/program';
import { FIRST_LAYER } from '../stage/layers';
import type { Control, ControlButton, ControlName, ControlsView } from '../stage/visitor-controls';

const SUBTITLE_SCALES = [1, 1.4, 1.8];
const VOLUME_STEPS = 5;

/** What a remote's keys, and the space bar, do while the controls are up and the state has no cell for them. */
const KEYS: Partial<Record<string, Control>> = {
  ' ': 'pause',
  PLAY: 'pause',
  PAUSE: 'pause',
  EXIT: 'back',
  NORTH: 'louder',
  VOLUP: 'louder',
  SOUTH: 'quieter',
  VOLDWN: 'quieter',
};

/** What the present visitor has chosen, and the controls that they choose it with. */
export class VisitorWishes {
  language: string | undefined;
  private volume = VOLUME_STEPS;
  private showsSubtitles = true;
  private subtitleSize = 0;
  private focus: Control | null = null;

  constructor(
    private readonly languages: string[],
    private readonly names: ControlName[],
  ) {
    this.language = languages[0];
  }

  /** Loudness follows the square of a step more nearly than the step itself. */
  get gain(): number {
    return (this.volume / VOLUME_STEPS) ** 2;
  }

  get subtitleScale(): number {
    return this.showsSubtitles ? (SUBTITLE_SCALES[this.subtitleSize] ?? 1) : 0;
  }

  /** For another player. */
  get numbers(): number[] {
    const { languages, language = '', volume, showsSubtitles, subtitleSize } = this;
    return [languages.indexOf(language), volume, Number(showsSubtitles), subtitleSize];
  }

  set numbers([language = 0, volume = VOLUME_STEPS, showsSubtitles = 1, size = 0]: number[]) {
    this.language = this.languages[language] ?? this.languages[0];
    this.volume = Math.min(VOLUME_STEPS, Math.max(0, volume));
    [this.showsSubtitles, this.subtitleSize] = [showsSubtitles === 1, size];
  }

  /** `back` and `pause` are the state's own business. */
  choose(control: Control): void {
    const { languages } = this;
    if (control === 'language:next')
      this.language = languages[(languages.indexOf(this.language ?? '') + 1) % languages.length];
    else if (control.startsWith('language:')) this.language = control.slice('language:'.length);
    else if (control === 'louder') this.volume = Math.min(VOLUME_STEPS, this.volume + 1);
    else if (control === 'quieter') this.volume = Math.max(0, this.volume - 1);
    else if (control === 'subtitle-size')
      this.subtitleSize = (this.subtitleSize + 1) % SUBTITLE_SCALES.length;
    else this.showsSubtitles = control === 'subtitles' ? !this.showsSubtitles : control === 'subtitles-on';
  }

  /** Left and right move along the buttons, and OK presses the one that they have reached. */
  controlOfKey(key: string, { buttons }: ControlsView): Control | undefined {
    const controls = buttons.map(({ control }) => control);
    const at = controls.findIndex((control) => control === this.focus);
    if (key === 'EAST') this.focus = controls[(at + 1) % controls.length] ?? null;
    if (key === 'WEST') this.focus = controls.at(Math.max(0, at) - 1) ?? null;
    const meant = key === 'SEL' ? (controls[at] ?? 'pause') : KEYS[key];
    return controls.find((control) => control === meant);
  }

  /** Null if the table has no controls. */
  viewOver(
    film: NonNullable<CueReport['film']>,
    { isPaused, canGoBack }: { isPaused: boolean; canGoBack: boolean },
  ): ControlsView | null {
    const { names, volume, showsSubtitles } = this;
    const kinds: [ControlName, boolean, ControlButton[]][] = [
      ['back', canGoBack, [{ control: 'back' }]],
      ['pause', true, [{ control: 'pause', isOn: isPaused }]],
      [
        'language',
        this.languages.length > 1,
        this.languages.map((code) => ({
          control: `language:${code}`,
          label: ownNameOf(code),
          isOn: code === this.language,
        })),
      ],
      [
        'subtitles',
        film.hasSubtitles,
        [
          { control: 'subtitles', isOn: showsSubtitles },
          { control: 'subtitle-size', isDisabled: !showsSubtitles },
        ],
      ],
      [
        'volume',
        true,
        [
          { control: 'quieter', isDisabled: volume === 0 },
          { control: 'louder', isDisabled: volume === VOLUME_STEPS },
        ],
      ],
    ];
    const buttons = kinds.flatMap(([name, isOfUse, own]) => (isOfUse && names.includes(name) ? own : []));
    const durationMs =
      names.includes('progress') && Number.isFinite(film.durationMs) ? film.durationMs : null;
    if (!buttons.length && !durationMs) return null;
    return { layer: FIRST_LAYER, buttons, durationMs, focus: this.focus, volume: volume / VOLUME_STEPS };
  }
}
