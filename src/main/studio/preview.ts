import type { Card } from '../../core/card/load-card';
import { scratchCard } from '../../core/card/scratch-card';
import { withoutRepeatedProblems, type PlayerEvent } from '../../core/events';
import { isSameLine, type Place, type Problem } from '../../core/problem';
import { Registry } from '../../core/registry';
import { CardRun } from '../../core/run/card-run';
import { minuteAt, wallTimeOf } from '../../core/schedule/calendar';
import type { FromStage } from '../../core/stage/messages';
import { MOST_LOGGED, type Live, type PreviewAction } from '../../core/studio/messages';
import { heldIn, placesAfter } from '../../core/studio/reloading';
import { showsOf } from '../../core/studio/views';
import { inputsOfKey } from '../devices/keys';
import type { MediaEngine } from '../media/media-engine';
import { Hosts } from '../player/hosts';
import { PreviewStage } from './preview-stage';
import { VirtualHardware } from './virtual-hardware';

const NOTHING = {
  title: 'Nothing to play',
  lines: ['Copy pictures, videos or sound files into this folder.'],
};
const MOST_COUNTERS = 500;

/** Plays a card as the player does, but on virtual hardware, with its registry, clock and writing in memory. */
export class Preview {
  readonly stage: PreviewStage;
  card: ReturnType<typeof scratchCard> | undefined;
  private readonly hardware = new VirtualHardware((input) => this.run?.input(input));
  private readonly registry = new Registry();
  private readonly hosts: Hosts;
  private run: CardRun | undefined;
  /** The show that has been chosen by hand, in place of the card's own choice. */
  private chosen: string | undefined;
  private isHeld = false;
  /** Null while the player's own holds. */
  private clockOffsetMs: number | null = null;
  private problems: Problem[] = [];
  /** Where it is to begin once there is a stage. */
  private waitingAt: Place[] = [];
  private screen = '';

  constructor(
    dataDir: string,
    private readonly engine: MediaEngine,
    private readonly log: (event: PlayerEvent | { type: 'say'; text: string }) => void,
  ) {
    this.stage = new PreviewStage(engine.settings()['display.rotate'], (message) => this.fromStage(message));
    const say = (lines: string[]): void => lines.forEach((text) => log({ type: 'say', text }));
    this.hosts = new Hosts(
      dataDir,
      {
        settings: () => ({ ...engine.settings(), 'clock.offsetMs': this.offsetMs }),
        devices: this.hardware,
        registry: this.registry,
        consoles: { isAttended: true, say, scriptChanged: () => undefined },
        setClockOffset: (ms) => this.setClockOffset(ms),
      },
      { tellStage: (message) => this.stage.send(message), reboot: () => this.begin([]) },
    );
  }

  /** Goes on from the same states or line, where those are still there. */
  play(next: Card): void {
    const { card, showFile, places } = this;
    const from = card && showFile !== null ? placesAfter(card, next, showFile, places) : [];
    if (!showsOf(next).has(this.chosen ?? '')) this.chosen = undefined;
    [this.card, this.problems] = [scratchCard(next), []];
    this.begin(from);
  }

  /** A script's line comes a moment after it is asked for, so it is that of the look before. */
  look(): Live {
    const { run, card, chosen } = this;
    const script = run?.script;
    script?.askPlace();
    const counters = this.registry
      .list()
      .flatMap(([section, keys]) => keys.map(([key, value]): Live['counters'][0] => [section, key, value]));
    return {
      show: this.showFile,
      places: script?.place && script.state.is !== 'ended' ? [script.place] : this.places,
      outline: this.stage.outline,
      lights: this.hardware.control.lights,
      counters: counters.slice(0, MOST_COUNTERS),
      problems: this.problems,
      script: script?.state.is ?? null,
      minute: minuteAt(this.hosts.clock.wallTime()),
      isClockSet: this.clockOffsetMs !== null,
      isOffSchedule: chosen !== undefined && card?.show?.kind === 'schedule',
      rotation: this.stage.rotation,
    };
  }

  act(action: PreviewAction): void {
    switch (action.do) {
      case 'jump':
      case 'hold':
        this.jump(action.show, action.place, action.do === 'hold');
        break;
      case 'release':
        if (this.isHeld) this.jump(this.chosen, this.places[0], false);
        break;
      case 'set-clock':
        this.setClockOffset(action.minute === null ? null : wallTimeOf(action.minute) - Date.now());
        this.jump(undefined, undefined, false);
        break;
      case 'restart':
        this.card &&= scratchCard(this.card.real);
        this.jump(undefined, undefined, false);
        break;
      case 'rotate':
      case 'sound':
        Object.assign(
          this.stage,
          action.do === 'sound' ? { hasSound: action.isOn } : { rotation: action.rotation },
        );
        this.stage.setUp(this.offsetMs);
        break;
      case 'clear-counters':
        this.registry.erase();
        break;
      case 'interrupt':
        this.run?.script?.interrupt();
        break;
      case 'command':
        this.run?.script?.command(action.text);
        break;
      case 'button':
        this.hardware.press(action.button, action.isDown);
        break;
      default:
        this.hardware.enter(action.do, action.text);
    }
  }

  filePrepared(file: string): void {
    this.run?.filePrepared(file);
  }

  stop(): void {
    this.run?.stop();
  }

  private get places(): Place[] {
    return this.run?.show ? this.run.places : this.waitingAt;
  }

  private get offsetMs(): number {
    return this.clockOffsetMs ?? this.engine.settings()['clock.offsetMs'];
  }

  private get showFile(): string | null {
    const shows = this.card ? [...showsOf(this.card)] : [];
    return this.chosen ?? shows.find(([, show]) => show === this.run?.show)?.[0] ?? this.card?.plays ?? null;
  }

  private setClockOffset(ms: number | null): void {
    this.clockOffsetMs = ms;
    this.hosts.followSettings();
    this.stage.setUp(this.offsetMs);
  }

  /** Parallel tables stay in the states that they are in. */
  private jump(show: string | undefined, place: Place | undefined, isHeld: boolean): void {
    const others = place && show === this.showFile ? this.places : [];
    [this.chosen, this.isHeld] = [show, isHeld];
    this.begin(place ? [place, ...others.filter((other) => !isSameLine(other, place))] : []);
  }

  private begin(from: Place[]): void {
    const { card, stage } = this;
    this.stop();
    [this.run, this.waitingAt] = [undefined, from];
    if (!card || !stage.isThere) return;
    const own = showsOf(card).get(this.chosen ?? '') ?? card.show;
    const show = this.isHeld && own?.kind === 'table' ? heldIn(own, from[0]) : own;
    const log = withoutRepeatedProblems((event) => {
      if (event.type === 'problem') this.problems = [...this.problems, event].slice(-MOST_LOGGED);
      this.log(event);
    });
    stage.send({ type: 'reset', notice: show ? null : NOTHING });
    this.run = new CardRun({ ...card, show }, this.hosts.hostFor(card, log));
    this.run.start(from);
  }

  private fromStage(message: FromStage | { type: 'gone' }): void {
    const { run } = this;
    if (message.type === 'ready') {
      this.engine.codecs = message.codecs;
      this.stage.setUp(this.offsetMs);
      this.isHeld = false;
      this.begin(this.places);
    } else if (message.type === 'gone') this.begin(this.places);
    else if (message.type === 'size') {
      this.hosts.setScreen(message);
      const screen = JSON.stringify(message);
      // A script lays itself out when it starts.
      if (this.screen && screen !== this.screen && run?.script) this.begin([]);
      this.screen = screen;
    } else if (message.type === 'touch') run?.input(message);
    else if (message.type === 'key')
      for (const input of message.control ? [] : inputsOfKey(message.key)) run?.input(input);
    else if ('item' in message) run?.fromStage(message);
  }
}
