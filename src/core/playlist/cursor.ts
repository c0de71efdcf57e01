import type { Look } from '../card/look';
import { LIMITS } from '../limits';
import { isSameLine, quote, warning, type Finding, type Place } from '../problem';
import type { Cue } from '../show/program';
import type { Line, Playlist, PlaylistShow } from './playlist';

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
}

interface Frame {
  playlist: Playlist;
  next: number;
}

/** A position in a show, with the settings in force there. The player and its forecast each move one. */
export class Cursor {
  constructor(
    private readonly show: PlaylistShow,
    private readonly frames: Frame[] = [],
    private look: Look = show.look,
    private cues = 0,
    /** Whether anything has made the screen wait since the last cue. */
    private waited = true,
  ) {}

  copy(): Cursor {
    const frames = this.frames.map((frame) => ({ ...frame }));
    return new Cursor(this.show, frames, this.look, this.cues, this.waited);
  }

  /** One whose next line is at `place`, with the settings in force there. This one if no line of the pass is. */
  before(place: Place): Cursor {
    const scout = this.copy();
    for (let lines = 0; lines < LIMITS.linesWithoutTime; lines++) {
      const [before, step] = [scout.copy(), scout.step()];
      if (!step) break;
      before.waited = true;
      if (isSameLine(step.line.place, place)) return before;
    }
    return this;
  }

  /** Moves over one line. Gives null at the end of a pass; the next call starts from the top. */
  step(): CursorStep | null {
    if (!this.frames.length) this.frames.push({ playlist: this.show.top, next: 0 });
    for (let frame = this.frames.at(-1); frame; frame = this.frames.at(-1)) {
      const line = frame.playlist[frame.next++];
      if (line) return this.run(line);
      this.frames.pop();
    }
    return null;
  }

  private run(line: Line): CursorStep {
    const { action } = line;
    if (action.do === 'play') {
      const announce = !this.show.loopsByItself || this.cues === 0;
      const follows = !this.waited;
      this.waited = false;
      return { line, cue: { id: ++this.cues, content: action.content, look: this.look, follows, announce } };
    }
    if (action.do === 'call') {
      const playlist = this.show.called.get(action.file);
      const running = this.frames.map((frame) => frame.playlist);
      const refusal = refuseCall(action.file, playlist, running);
      if (refusal) return { line, refusal };
      if (playlist) this.frames.push({ playlist, next: 0 });
    }
    if (action.do === 'look') this.look = { ...this.look, ...action.change };
    if (action.do === 'waitForButton' || (action.do === 'pause' && action.ms > 0)) this.waited = true;
    return { line };
  }
}
