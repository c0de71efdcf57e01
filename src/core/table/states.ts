import { DEFAULT_LOOK } from '../card/look';
import { foldFileName, withoutExtension } from '../card/names';
import { closest, didYouMean, MOST_SUGGESTIONS } from '../card/suggest';
import { hasMovingPicture, isClip, isPage, isSoundOnly, traitsOf } from '../media-kinds';
import { cellName, error, note, quote, reportAt, warning, type Place, type Report } from '../problem';
import type { Loading } from '../show/contents';
import { DEFAULT_SECTION } from '../show/registry';
import { FIRST_LAYER } from '../stage/layers';
import { parseCell, type Cell } from './cell';
import type { Outline } from './outline';
import type { Row } from './rows';
import type { ContentReader } from './state-content';
import type { EventCell, Heading, RandomPick, State, Trigger } from './table';

const ENDINGS = new Map<string, EventCell['then']>([
  ['stop', 'stop'],
  ['restart', 'restart'],
  ['reboot', 'restart'],
  ['back', 'back'],
  ['pause', 'pause'],
]);

/** Triggers with the same key fire at the same moment. Regions are compared by `lint`. */
const keyOf = (trigger: Trigger): string =>
  trigger.on === 'timeout' || trigger.on === 'mstimeout' ? `${trigger.ms}` : JSON.stringify(trigger);

function whyItNeverFires({ trigger }: Heading, state: State): string | undefined {
  if (trigger.on === 'at')
    return isClip(state) || ['nothing', 'playlist', 'page'].includes(state.kind)
      ? undefined
      : `${quote(state.name)} is not a video or sound`;
  if ('ms' in trigger && !trigger.ms) return 'a time of 0 never fires';
  if (state.kind === 'playlist' || (isPage(state) && trigger.on === 'videoend')) return undefined;
  if (trigger.on === 'audioend' && traitsOf(state)?.endEvent !== trigger.on)
    return `${quote(state.name)} is not a sound file`;
  const hasNoVideo = state.layer === FIRST_LAYER && !hasMovingPicture(state) && state.kind !== 'nothing';
  return trigger.on === 'videoend' && hasNoVideo ? `${quote(state.name)} is not a video` : undefined;
}

/** Turns the STATE rows into states that lead to each other. */
export class StateReader {
  /** By folded name, for each parallel table. */
  private readonly named: Map<string, State>[] = [];
  private readonly toldColumns = new Set<number>();
  /** By the lines of their states. */
  private readonly picks = new Map<string, RandomPick>();
  private suggestions = 0;

  constructor(
    private readonly file: string,
    private readonly outline: Outline,
    private readonly loading: Loading,
    private readonly contents: ContentReader,
  ) {}

  async read(): Promise<State[]> {
    const read: [State, Row][] = [];
    for (const { row, layer } of this.outline.stateRows) read.push([await this.readState(row, layer), row]);
    for (const [state, row] of read) await this.readCells(state, row);
    return read.map(([state]) => state);
  }

  private cellAt({ line, cells }: Row, column: number): Cell & { place: Place; report: Report } {
    const place = { file: this.file, line, column };
    const report = reportAt(place, this.loading.problems);
    const { section, languages } = this.outline.setup;
    const { name, effects } = parseCell(cells.get(column) ?? '', {
      section: section ?? DEFAULT_SECTION,
      languages,
      place,
      report,
    });
    return { name, effects, place, report };
  }

  private async readState(row: Row, layer: number): Promise<State> {
    const { name, effects, place, report } = this.cellAt(row, this.outline.nameColumn);
    const entry = effects.filter(({ type }) => ['lights', 'send', 'control'].includes(type));
    if (entry.length < effects.length)
      report(
        warning(
          'misplaced-command',
          'counter and Execute are ignored here. Move them to a cell under an event.',
        ),
      );
    const found = await this.contents.read(name, layer, place);
    const { setup } = this.outline;
    const look =
      isSoundOnly(found) || layer !== FIRST_LAYER ? (setup.soundLooks[layer] ?? DEFAULT_LOOK) : setup.look;
    const state: State = { name, place, layer, ...found, look, entry, cells: [] };

    const earlier = this.find(name, layer);
    if (earlier) {
      const effect = earlier.layer === layer ? 'Jumps to it reach this row' : 'Each table uses its own';
      const message = `${quote(name)} is already a state, in ${cellName(earlier.place)}. ${effect}. To use a file twice, copy it under another name.`;
      report(warning('repeated-state', message));
    }
    (this.named[layer] ??= new Map()).set(foldFileName(name), state);
    return state;
  }

  private async readCells(state: State, row: Row): Promise<void> {
    const taken = new Map<string, EventCell>();
    for (const [column, text] of row.cells) {
      const heading = this.outline.headings.get(column);
      if (heading === undefined && column > this.outline.nameColumn) this.noticeStrayCell(row, column, text);
      if (!heading) continue;
      const { name, effects, place, report } = this.cellAt(row, column);
      const then = name ? await this.readTarget(name, state, report) : 'stay';
      if (!then) continue;
      const key = heading.trigger.on === 'touch' ? `${column}:` : keyOf(heading.trigger);
      const rival = taken.get(key);
      const never = rival
        ? `${cellName(rival.place)} answers the same event first`
        : whyItNeverFires(heading, state);
      if (never)
        report(
          note(
            'never-fires',
            `this cell does nothing, as ${never}. Clear it, or move it under another event.`,
          ),
        );
      else if (then !== 'stay' || effects.length) taken.set(key, { heading, text, place, effects, then });
    }
    state.cells = [...taken.values()];
  }

  private async readTarget(
    name: string,
    from: State,
    report: Report,
  ): Promise<EventCell['then'] | undefined> {
    const isState = this.find(name, from.layer) !== undefined;
    const word = isState ? undefined : ENDINGS.get(name.toLowerCase());
    if (word) return word;
    const list = isState ? undefined : /^random\s*\((.*)\)$/i.exec(name)?.[1];
    const among = new Set<State>();
    for (const one of list?.split(list.includes(';') ? ';' : ',').filter((part) => part.trim()) ?? [name]) {
      const target = this.find(one.trim(), from.layer);
      if (target?.layer === from.layer) among.add(target);
      else report(error('missing-state', await this.explainMissing(one.trim(), target, from)));
    }
    if (list?.trim() === '')
      report(error('missing-state', 'random names no state. Write it like random(a.mp4;b.mp4).'));
    if (among.size < 2) return [...among][0];
    const key = [...among]
      .map(({ place }) => place.line)
      .sort()
      .join();
    const pick = this.picks.get(key) ?? { among: [...among] };
    this.picks.set(key, pick);
    return pick;
  }

  /** Authors keep notes beside a table, so only what names a state is pointed out, once for each column. */
  private noticeStrayCell(row: Row, column: number, text: string): void {
    if (this.toldColumns.has(column) || !this.find(text.split(':', 1).join(), 0)) return;
    this.toldColumns.add(column);
    const message =
      'this column has no event above it, so it is ignored. Put one in the EVENTS row, or move the cell.';
    reportAt(
      { file: this.file, line: row.line, column },
      this.loading.problems,
    )(warning('no-heading', message));
  }

  /** Looks in that table first. */
  private find(name: string, layer: number): State | undefined {
    const folded = foldFileName(name);
    return this.named[layer]?.get(folded) ?? this.named.find((named) => named.has(folded))?.get(folded);
  }

  private async explainMissing(name: string, elsewhere: State | undefined, from: State): Promise<string> {
    if (elsewhere)
      return `${quote(name)} is in another parallel table, so this cell does nothing. Name a state of its own table.`;
    const missing = `there is no state ${quote(name)}.`;
    const addRow = 'Add a STATE row for it, or mend the name.';
    if (/^#.*[!?A]$/.test(name))
      return `${missing} That is how a spreadsheet shows a formula that failed: mend the formula.`;
    if (++this.suggestions > MOST_SUGGESTIONS) return `${missing} ${addRow}`;
    const { states, names } = this.namesIn(from.layer);
    const lookup = await this.loading.files.find(name);
    if (lookup.found === 'file') {
      const twin = states.find(({ content }) => content && 'file' in content && content.file === lookup.file);
      return `${missing} ${didYouMean(twin?.name, 'The file is on the card: add a STATE row for it.')}`;
    }
    const stem = foldFileName(withoutExtension(name));
    const sameStem = names.find((other) => withoutExtension(other) === stem);
    const best = sameStem ?? closest(name, names);
    return `${missing} ${didYouMean(best && this.find(best, from.layer)?.name, addRow)}`;
  }

  private namesIn(layer: number): { states: State[]; names: string[] } {
    const named = this.named[layer] ?? new Map<string, State>();
    return { states: [...named.values()], names: [...named.keys()] };
  }
}
