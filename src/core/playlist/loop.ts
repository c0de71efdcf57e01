import { FORECAST_CUES, type Choice, type Cue, type Effect } from '../show/program';

/** Plays clips round and round on one layer, joined without a gap. */
export class Loop {
  private cues: Cue[];
  private made: number;

  /** With a `first` cue, it goes on from that. */
  constructor(
    private readonly layer: number,
    private readonly choices: Choice[],
    private readonly nextCueId: () => number,
    first?: Cue,
  ) {
    [this.cues, this.made] = first ? [[first], 1] : [[], 0];
  }

  /** Which of its choices is on. */
  get nth(): number {
    return (this.made - this.cues.length) % this.choices.length;
  }

  goTo(nth: number): Effect[] {
    [this.cues, this.made] = [[], nth];
    return this.play();
  }

  has(cue: number): boolean {
    return this.cues[0]?.id === cue;
  }

  play(): Effect[] {
    const { choices, layer } = this;
    for (
      let choice;
      this.cues.length <= FORECAST_CUES && (choice = choices[this.made % choices.length]);
      this.made++
    )
      this.cues.push({
        ...choice,
        id: this.nextCueId(),
        follows: this.made > 0,
        announce: !this.made || choices.length > 1,
      });
    const [cue, ...forecast] = this.cues;
    return cue ? [{ type: 'play', layer, cue, forecast, sequel: 'next' }] : [];
  }

  goOn(): Effect[] {
    this.cues.shift();
    return this.play();
  }
}
