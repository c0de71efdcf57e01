import { splitPart } from '../card/names';
import type { Effect, PlayEffect } from '../show/program';
import { DEFAULT_CONTROLS, FIRST_LAYER } from '../stage/layers';
import type { VisitorReport } from '../stage/messages';
import type { Control, ControlsView } from '../stage/visitor-controls';
import type { NowPlaying } from './now-playing';
import type { Table } from './table';
import type { TableRunner } from './table-runner';
import { VisitorWishes } from './visitor-wishes';

const wholeFileOf = (effect: Effect): string =>
  effect.type === 'play' && 'file' in effect.cue.content ? splitPart(effect.cue.content.file).file : '';

/** Makes what a table plays follow the wishes of the visitor who is at it. */
export class Visit {
  wishes: VisitorWishes;
  private appliedLanguage: string | undefined;
  private view: ControlsView | null = null;
  /** What was last drawn, by id, as the table named it. */
  private readonly drawn = new Map<number, Effect>();
  /** What the stage was last told of each layer, and of the bar, as text. */
  private readonly told = new Map<number | 'bar', string>();

  constructor(
    private readonly table: Table,
    private readonly runners: TableRunner[],
    private readonly nowPlaying: NowPlaying,
  ) {
    this.wishes = new VisitorWishes(table.languages.codes, table.visitorControls);
    this.appliedLanguage = this.wishes.language;
  }

  get hasNewLanguage(): boolean {
    return this.wishes.language !== this.appliedLanguage;
  }

  /** The next visitor finds everything as the card has it. */
  end(): void {
    this.wishes = new VisitorWishes(this.table.languages.codes, this.table.visitorControls);
  }

  choose(control: Control): void {
    if (control === 'back') this.runners[0]?.goBack();
    else if (control === 'pause') this.runners[0]?.switchPause();
    else this.wishes.choose(control);
  }

  /** Only what is on the bar now counts. */
  press({ control, ms }: Extract<VisitorReport, { type: 'control' }>): Effect[] {
    const { buttons = [], durationMs } = this.view ?? {};
    const button = buttons.find((one) => one.control === control);
    if (button) this.choose(button.control);
    const isSeek = ms !== undefined && durationMs && ms >= 0 && ms < durationMs;
    const again = isSeek ? this.nowPlaying.again(FIRST_LAYER, ms) : undefined;
    return again ? [{ ...again, cue: { ...again.cue, announce: false } }] : [];
  }

  key(key: string): void {
    const control = this.view && this.wishes.controlOfKey(key, this.view);
    if (control) this.choose(control);
  }

  /** Gives a step's effects in the visitor's language, with all else that has to change. */
  apply(effects: Effect[]): Effect[] {
    const { language } = this.wishes;
    for (const effect of effects) if (effect.type === 'draw') this.drawn.set(effect.id, effect);
    const all = [
      ...this.layerControls(),
      ...(this.hasNewLanguage ? this.withSwaps(effects) : effects),
      ...this.bar(),
    ];
    this.appliedLanguage = language;
    return language ? all.map((effect) => this.table.languages.translate(effect, language)) : all;
  }

  /** What is on is called for again. Where its file stays the same, that changes nothing. */
  private withSwaps(effects: Effect[]): Effect[] {
    const { languages } = this.table;
    const fileIn = (code: string | undefined, effect: PlayEffect): string =>
      wholeFileOf(languages.translate(effect, code ?? ''));
    const swaps = this.nowPlaying.numbers.flatMap((layer) => {
      const again = this.nowPlaying.again(layer);
      if (!again || effects.includes(again)) return [];
      const announce = fileIn(this.appliedLanguage, again) !== fileIn(this.wishes.language, again);
      return { ...again, cue: { ...again.cue, announce } };
    });
    return [...effects, ...swaps, ...this.drawn.values()];
  }

  private layerControls(): Effect[] {
    const { gain, subtitleScale } = this.wishes;
    return this.runners.flatMap(({ state: { layer }, isPaused }) => {
      const controls = { ...DEFAULT_CONTROLS, isPaused, gain, ...(subtitleScale !== 1 && { subtitleScale }) };
      return this.isNews(layer, controls, DEFAULT_CONTROLS) ? { type: 'controls', layer, ...controls } : [];
    });
  }

  /** It stays from one film to the next, so that it does not blink at a loop. */
  private bar(): Effect[] {
    const [first] = this.runners;
    const film = this.nowPlaying.filmOn(FIRST_LAYER);
    if (!first || first.isAttracting) this.view = null;
    else if (film) this.view = this.wishes.viewOver(film, first);
    else if (!this.nowPlaying.isStarting(FIRST_LAYER)) this.view = null;
    return this.isNews('bar', this.view, null) ? [{ type: 'visitor-controls', view: this.view }] : [];
  }

  private isNews(about: number | 'bar', value: unknown, usual: unknown): boolean {
    const [before = JSON.stringify(usual), now] = [this.told.get(about), JSON.stringify(value)];
    this.told.set(about, now);
    return now !== before;
  }
}
