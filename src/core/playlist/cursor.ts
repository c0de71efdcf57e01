import type { Look } from '../card/look';
import { LIMITS } from '../limits';
import { isSameLine, quote, warning, type Finding, type Place } from '../problem';
import { hashOf } from '../show/marks';
import type { Cue } from '../show/program';
import type { Line, PlayAction, Playlist, PlaylistShow, Terms } from './playlist';
import { deal, Dice, type Dealt } from './shuffle';

/** Why a sub-playlist may not be run from inside those that are `running`, if it may not. */
export function refuseCall(
  file: string,
  target: Playlist | undefined,
  running: Playlist[],
): Finding | undefined {
  if (target && running.includes(target)) {
    const message = `${quote(file)} is already running here, so this call is skipped. Remove the line: a playlist returns to its caller, or starts again, by itself.`;
    return warning('playlist-cycle', message);
  }
  if (running.length > LIMITS.playlistDepth) {
    const message = `${quote(file)} is nested more than ${LIMITS.playlistDepth} playlists deep, so it is skipped. Call it from higher up.`;
    return warning('playlist-too-deep', message);
  }
  return undefined;
}

export interface CursorStep {
  line: Line;
  cue?: Cue;
  refusal?: Finding;
  /** It would play, but not at this time. */
  isNotDue?: true;
}

export interface Found {
  cursor: Cursor;
  passed: CursorStep[];
}

interface Frame {
  playlist: Playlist;
  next: number;
  /** While it is shuffled: what plays in place of its lines that play, and how many of those have. */
  shuffled?: { dealt: readonly Dealt[]; taken: number } | undefined;
}

export const nameOf = ({ action, text }: Line): string =>
  action.do === 'play' && 'file' in action.content ? action.content.file : text;

const fileOf = (line: Line): number => hashOf(nameOf(line));

/** The lines that play, as they are written, each with its settings. */
export function playsOf(show: PlaylistShow): Dealt[] {
  const isKept = ({ action }: Line): boolean => action.do !== 'shuffle';
  const called = new Map([...show.called].map(([file, lines]) => [file, lines.filter(isKept)]));
  const top = [...show.called].find(([, lines]) => lines === show.top)?.[0];
  const cursor = new Cursor({ ...show, called, top: called.get(top ?? '') ?? show.top.filter(isKept) });
  const plays: Dealt[] = [];
  for (let lines = 0, step; lines < LIMITS.linesWithoutTime && (step = cursor.step()); lines++)
    if (step.cue) plays.push({ line: step.line, look: step.cue.look });
  return plays;
}

/** A position in a show, with the settings in force there. The player and its forecast each move one. */
export class Cursor {
  private frames: Frame[] = [];
  look: Look;
  private cues = 0;
  /** Whether anything has made the screen wait since the last cue. */
  private waited = true;
  private lastFile = 0;
  /** How many lines of this pass it has moved over, and how that began. */
  private pass = { steps: 0, isFirst: true, dice: 0, lastFile: 0 };
  private hasBegun = false;

  constructor(
    private readonly show: PlaylistShow,
    private dice = new Dice(0),
    private readonly isDue: (terms: Terms) => boolean = () => true,
    /** Its cues are numbered on from here. */
    private readonly cueBase = 0,
  ) {
    this.look = show.look;
  }

  copy(): Cursor {
    const frames = this.frames.map((frame) => ({ ...frame }));
    return Object.assign(new Cursor(this.show), this, {
      frames,
      dice: this.dice.copy(),
      pass: { ...this.pass },
    });
  }

  /** From these, `find` comes to the same place with the same shuffle. */
  get whereabouts(): number[] {
    const { steps, isFirst, dice, lastFile } = this.pass;
    return [steps, Number(isFirst), dice, lastFile];
  }

  /** One whose next line is `line`, and all the lines that lead there. */
  find(line: Line, whereabouts: number[]): Found | undefined {
    const [steps = 0, isFirst = 0, dice = this.pass.dice, lastFile = 0] = whereabouts;
    const scout = new Cursor(this.show, new Dice(0), this.isDue, this.cueBase);
    const passed: CursorStep[] = [];
    const isShort = (): boolean => passed.length < 2 * LIMITS.linesWithoutTime;
    // Settings last into the next pass.
    for (let step; !isFirst && isShort() && (step = scout.step());) passed.push(step);
    [scout.dice.state, scout.lastFile] = [dice, lastFile];
    let found: { cursor: Cursor; count: number } | undefined;
    for (let before = scout.copy(), step; isShort() && (step = scout.step()); before = scout.copy()) {
      if (step.line === line) found = { cursor: before, count: passed.length };
      if (step.line === line && scout.pass.steps >= steps) break;
      passed.push(step);
    }
    if (!found) return undefined;
    Object.assign(found.cursor, { cues: this.cues, waited: true });
    return { cursor: found.cursor, passed: passed.slice(0, found.count) };
  }

  /** One whose next line is at `place`, with the settings in force there, and the lines that lead there. */
  before(place: Place): Found | undefined {
    const scout = this.copy();
    const passed: CursorStep[] = [];
    while (passed.length < LIMITS.linesWithoutTime) {
      const [before, step] = [scout.copy(), scout.step()];
      if (!step) break;
      before.waited = true;
      if (isSameLine(step.line.place, place)) return { cursor: before, passed };
      passed.push(step);
    }
    return undefined;
  }

  /** Moves over one line. Gives null at the end of a pass; the next call starts from the top. */
  step(): CursorStep | null {
    if (!this.frames.length) this.beginPass();
    this.pass.steps++;
    for (let frame = this.frames.at(-1); frame; frame = this.frames.at(-1)) {
      const line = frame.playlist[frame.next++];
      if (line)
        return line.action.do === 'play' ? this.play(this.dealtFor(line, frame)) : this.run(line, frame);
      this.frames.pop();
    }
    return null;
  }

  private beginPass(): void {
    this.frames.push({ playlist: this.show.top, next: 0 });
    this.pass = { steps: 0, isFirst: !this.hasBegun, dice: this.dice.state, lastFile: this.lastFile };
    this.hasBegun = true;
  }

  private dealtFor(line: Line, frame: Frame): Dealt {
    if (!frame.shuffled) return { line, look: this.look };
    const { taken } = frame.shuffled;
    let { dealt } = frame.shuffled;
    const first = dealt[taken] ?? { line, look: this.look };
    const isFresh = (one: Dealt, at: number): boolean =>
      at > taken && fileOf(one.line) !== this.lastFile && this.isDue(one.line.action as Terms);
    const fresh = fileOf(first.line) === this.lastFile ? dealt.findIndex(isFresh) : -1;
    if (fresh >= 0)
      dealt = dealt.map((one, at) => (at === fresh ? first : at === taken ? (dealt[fresh] ?? one) : one));
    frame.shuffled = { dealt, taken: taken + 1 };
    return dealt[taken] ?? first;
  }

  private play({ line, look }: Dealt): CursorStep {
    const { content, forMs, ...terms } = line.action as PlayAction;
    if (!this.isDue(terms)) return { line, isNotDue: true };
    const announce = !this.show.loopsByItself || this.cues === 0;
    const follows = !this.waited;
    // A clip with a time of its own is cut off, so nothing is joined to it.
    [this.waited, this.lastFile] = [forMs !== undefined, fileOf(line)];
    return {
      line,
      cue: {
        id: this.cueBase + ++this.cues,
        content,
        look: forMs ? { ...look, slideMs: forMs } : look,
        follows,
        announce,
      },
    };
  }

  private shuffle(frame: Frame): void {
    frame.shuffled = { dealt: deal(frame.playlist, frame.next, this.look, this.dice), taken: 0 };
  }

  private run(line: Line, frame: Frame): CursorStep {
    const { action } = line;
    if (action.do === 'shuffle') frame.shuffled = undefined;
    if (action.do === 'shuffle' && action.isOn) this.shuffle(frame);
    if (action.do === 'call') {
      const playlist = this.show.called.get(action.file);
      const running = this.frames.map((one) => one.playlist);
      const refusal = refuseCall(action.file, playlist, running);
      if (refusal) return { line, refusal };
      const called = playlist && { playlist, next: 0 };
      if (called) this.frames.push(called);
      if (called && frame.shuffled) this.shuffle(called);
    }
    if (action.do === 'look') this.look = { ...this.look, ...action.change };
    if (action.do === 'waitForButton' || (action.do === 'pause' && action.ms > 0)) this.waited = true;
    return { line };
  }
}
