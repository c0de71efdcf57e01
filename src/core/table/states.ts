import { DEFAULT_LOOK } from '../card/look';
import { foldFileName, kindByName, withoutExtension } from '../card/names';
import { explainOtherKind } from '../card/other-kinds';
import { unquoted } from '../card/pasted-path';
import { closest, didYouMean, MOST_SUGGESTIONS } from '../card/suggest';
import { hasMovingPicture, isSoundOnly, traitsOf } from '../media-kinds';
import { cellName, error, note, quote, reportAt, warning, type Place, type Report } from '../problem';
import type { Loading } from '../show/contents';
import { DEFAULT_SECTION, parseRegistryContent } from '../show/registry';
import { FIRST_LAYER } from '../stage/layers';
import { parseCell, type Cell } from './cell';
import type { Outline } from './outline';
import type { Row } from './rows';
import type { EventCell, Heading, State, Trigger } from './table';

const ENDINGS = new Map<string, EventCell['then']>([
  ['stop', 'stop'],
  ['restart', 'restart'],
  ['reboot', 'restart'],
]);

/** Triggers with the same key fire at the same moment. Regions are compared by `lint`. */
const keyOf = (trigger: Trigger): string => ('ms' in trigger ? `${trigger.ms}` : JSON.stringify(trigger));

function whyItNeverFires({ trigger }: Heading, state: State): string | undefined {
  if ('ms' in trigger && !trigger.ms) return 'a time of 0 never fires';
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
  private suggestions = 0;

  constructor(
    private readonly file: string,
    private readonly outline: Outline,
    private readonly loading: Loading,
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
    const section = this.outline.setup.section ?? DEFAULT_SECTION;
    const { name, effects } = parseCell(cells.get(column) ?? '', { section, place, report });
    return { name, effects, place, report };
  }

  private async readState(row: Row, layer: number): Promise<State> {
    const { name, effects, place, report } = this.cellAt(row, this.outline.nameColumn);
    const entry = effects.filter(({ type }) => type === 'lights' || type === 'send');
    if (entry.length < effects.length)
      report(
        warning(
          'misplaced-command',
          'counter and Execute are ignored here. Move them to a cell under an event.',
        ),
      );
    const { kind, content } = await this.readContent(name, layer, report);
    const { setup } = this.outline;
    const look = isSoundOnly({ kind }) ? (setup.soundLooks[layer] ?? DEFAULT_LOOK) : setup.look;
    const state: State = { name, place, layer, kind, content, look, entry, cells: [] };

    const earlier = this.find(name, layer);
    if (earlier) {
      const effect = earlier.layer === layer ? 'Jumps to it reach this row' : 'Each table uses its own';
      const message = `${quote(name)} is already a state, in ${cellName(earlier.place)}. ${effect}. To use a file twice, copy it under another name.`;
      report(warning('repeated-state', message));
    }
    (this.named[layer] ??= new Map()).set(foldFileName(name), state);
    return state;
  }

  private async readContent(
    name: string,
    layer: number,
    report: Report,
  ): Promise<Pick<State, 'kind' | 'content'>> {
    const registry = parseRegistryContent(name);
    const kind = registry ? 'registry' : (kindByName(unquoted(name)) ?? 'nothing');
    const { files } = this.loading;
    if (kind === 'nothing') {
      const fix =
        explainOtherKind(name) ??
        didYouMean(await files.suggest(name), 'If it should start something, name a media file.');
      report(
        warning(
          'not-media',
          `${quote(name)} is not a picture, video or sound, so this state starts nothing. ${fix}`,
        ),
      );
      return { kind, content: null };
    }
    if (layer !== FIRST_LAYER && !isSoundOnly({ kind })) {
      const message = `only the first table has the screen, so ${quote(name)} is not shown. Move it above NEXT, or name a sound file.`;
      report(error('no-screen', message));
      return { kind, content: null };
    }
    if (registry) return { kind, content: registry };
    const lookup = await files.findPlayable(name);
    if (lookup.found === 'file') return { kind, content: { file: lookup.file } };
    report(await files.explain(name, lookup));
    return { kind, content: null };
  }

  private async readCells(state: State, row: Row): Promise<void> {
    const taken = new Map<string, EventCell>();
    for (const [column, text] of row.cells) {
      const heading = this.outline.headings.get(column);
      if (heading === undefined && column > this.outline.nameColumn) this.noticeStrayCell(row, column, text);
      if (!heading) continue;
      const { name, effects, place, report } = this.cellAt(row, column);
      const then = name ? (this.find(name, state.layer) ?? ENDINGS.get(name.toLowerCase())) : 'stay';
      if (!then || (typeof then === 'object' && then.layer !== state.layer)) {
        report(error('missing-state', await this.explainMissing(name, then, state)));
        continue;
      }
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
