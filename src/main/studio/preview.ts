import { withoutRepeatedProblems, type PlayerEvent } from '../../core/events';
import { passingMemory } from '../../core/run/host/simulated-host';
import { minuteAt, wallTimeOf } from '../../core/hours/calendar';
import type { Card } from '../../core/load/card';
import { scratchCard } from '../../core/load/scratch-card';
import type { Rotation } from '../../core/media';
import { describeProblem, isSameLine, type Place, type Problem } from '../../core/problem';
import { CardRun } from '../../core/run/card-run';
import { Registry } from '../../core/show/registry';
import type { LinkToStage } from '../../core/stage/messages';
import { MOST_LOGGED, type Live, type PreviewAction } from '../../core/studio/messages';
import { heldIn, placesAfter } from '../../core/studio/reloading';
import { showsOf } from '../../core/studio/views';
import type { MediaEngine } from '../media/media-engine';
import type { MediaLibrary } from '../media/media-library';
import { connectDevices } from '../player/connect-devices';
import { Hosts } from '../player/hosts';
import { Screen, type ScreenParts } from '../player/screen';
import type { Settings } from '../settings/settings-table';
import { Group } from '../sync/group';
import { RegionOutline } from './region-outline';
import { VirtualHardware } from './virtual-hardware';

const NOTHING = {
  title: 'Nothing to play',
  lines: ['Copy pictures, videos or sound files into this folder.'],
};
const MOST_COUNTERS = 500;

/** Plays a card as the player does, but on virtual hardware, with its registry, clock and writing in memory. */
export class Preview {
  readonly screen: Screen;
  card: ReturnType<typeof scratchCard> | undefined;
  private readonly hardware = new VirtualHardware((input) => this.screen.input(input));
  private readonly outline = new RegionOutline();
  private readonly registry = new Registry();
  readonly hosts: Hosts;
  private readonly screenParts: ScreenParts;
  private readonly screens: Screen[] = [];
  private run: CardRun | undefined;
  /** The show that has been chosen by hand, in place of the card's own choice. */
  private chosen: string | undefined;
  private isHeld = false;
  /** Null while the player's own holds. */
  private clockOffsetMs: number | null = null;
  private problems: Problem[] = [];
  /** Where it is to begin once there is a stage. */
  private waitingAt: Place[] = [];
  private lastSize = '';
  private rotation: Rotation;
  private hasSound = true;

  constructor(
    dataDir: string,
    private readonly engine: MediaEngine,
    private readonly library: MediaLibrary,
    private readonly log: (event: PlayerEvent | { type: 'say'; text: string }) => void,
    /** Of the folder of a card for several screens. Otherwise 0. */
    private readonly screenNumber = 0,
  ) {
    const { hardware: devices, registry } = this;
    this.rotation = engine.settings()['display.rotate'];
    const settings = (): Settings => ({
      ...engine.settings(),
      'clock.offsetMs': this.offsetMs,
      'display.rotate': this.rotation,
      'sound.volume': this.hasSound ? 100 : 0,
      // A preview shows the whole picture, and must not move the players on the wall.
      'wall.grid': '',
      'sync.group': '',
    });
    const group = new Group(settings, log, { staysAlone: true });
    const say = (lines: string[]): void => lines.forEach((text) => log({ type: 'say', text }));
    const showProblem = (problem: Problem): void => say([describeProblem(problem)]);
    const hosts = (this.hosts = new Hosts(dataDir, {
      ...{ settings, devices, registry, group },
      memory: passingMemory(),
      consoles: { isAttended: true, say, showProblem, scriptChanged: () => undefined },
      setClockOffset: (ms) => this.setClockOffset(ms),
    }));
    this.screenParts = { settings, log, engine, hosts, group, control: devices.control };
    const screen = (this.screen = this.newScreen(0));
    connectDevices(devices, screen);
    screen.rebootRequests.add(() => this.begin([]));
    screen.stage.sent.add((message) => this.outline.toStage(message));
    screen.stage.received.add((message) => message.type === 'size' && this.resized(JSON.stringify(message)));
    screen.newStages.add(() => {
      this.isHeld = false;
      this.begin(this.places);
    });
  }

  newScreen(index: number): Screen {
    const screen = new Screen(this.screenParts, index);
    this.screens.push(screen);
    return screen;
  }

  /** Takes the stage of a page that has been opened. With no page open, the card waits where it is. */
  attach(link: LinkToStage, closed: Promise<void>): void {
    const { stage } = this.screen;
    stage.attach(link);
    void closed.then(() => stage.detach(link) && this.begin(this.places));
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
      outline: this.outline.now,
      lights: this.hardware.control.lights,
      counters: counters.slice(0, MOST_COUNTERS),
      problems: this.problems,
      script: script?.state.is ?? null,
      minute: minuteAt(this.hosts.clock.wallTime()),
      isClockSet: this.clockOffsetMs !== null,
      isOffSchedule: chosen !== undefined && !this.isHeld && card?.show?.kind === 'schedule',
      rotation: this.rotation,
    };
  }

  act(action: PreviewAction): void {
    switch (action.do) {
      case 'jump':
      case 'hold':
        this.isHeld ||= action.do === 'hold';
        this.jump(action.show, action.place);
        break;
      case 'release':
        if (!this.isHeld) break;
        this.isHeld = false;
        if (this.card?.show?.kind === 'schedule') this.jump();
        else this.jump(this.chosen, this.places[0]);
        break;
      case 'set-clock':
        this.setClockOffset(action.minute === null ? null : wallTimeOf(action.minute) - Date.now());
        if (!this.isHeld) this.jump();
        break;
      case 'restart':
        this.card &&= scratchCard(this.card.real);
        if (this.isHeld) this.begin(this.places);
        else this.jump();
        break;
      case 'rotate':
        this.rotation = action.rotation;
        for (const screen of this.screens) screen.followSettings();
        break;
      case 'sound':
        this.hasSound = action.isOn;
        for (const screen of this.screens) screen.followSettings();
        break;
      case 'clear-counters':
        this.registry.erase();
        break;
      case 'interrupt':
        this.run?.script?.interrupt();
        break;
      case 'command':
        this.log({ type: 'say', text: `BrightScript> ${action.text}` });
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
    this.screen.close();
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
    for (const screen of this.screens) screen.followSettings();
  }

  /** Parallel tables stay in the states that they are in. */
  private jump(show?: string, place?: Place): void {
    const others = place && show === this.showFile ? this.places : [];
    this.chosen = show;
    this.begin(place ? [place, ...others.filter((other) => !isSameLine(other, place))] : []);
  }

  private begin(from: Place[]): void {
    const { card, screen, library } = this;
    const own = card && (showsOf(card).get(this.chosen ?? '') ?? card.show);
    screen.clear({ notice: card && !own ? NOTHING : null });
    [this.run, this.waitingAt] = [undefined, from];
    if (!card || !screen.stage.isThere) return;
    const show = this.isHeld && own?.kind === 'table' ? heldIn(own, from[0]) : (own ?? null);
    const log = withoutRepeatedProblems((event) => {
      if (event.type === 'problem') this.problems = [...this.problems, event].slice(-MOST_LOGGED);
      this.log(event);
    });
    const run = (this.run = new CardRun(
      { ...card, show },
      this.hosts.hostForCard(screen, { ...card, screen: this.screenNumber }, log),
    ));
    screen.give({ card, library, run, log });
    run.start(from);
  }

  /** A script lays itself out when it starts, so it starts again. */
  private resized(size: string): void {
    if (this.lastSize && size !== this.lastSize && this.run?.script) this.begin([]);
    this.lastSize = size;
  }
}
