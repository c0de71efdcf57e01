import pLimit from 'p-limit';
import { causeOf, cellName } from '../../../core/problem';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import type { CardAction, CardView, Edit, FileChange } from '../../../core/studio/messages';
import { findAgain } from '../../../core/studio/playlist-edits';
import { unusedButtons } from '../../../core/studio/region-edits';
import { Sheet } from '../../../core/studio/sheet';
import { refuse, type Step } from '../../../core/studio/steps';
import { ask, knownNow, learn } from './connection';

// Each change waits for the one before, and is only then worked out, on the files as they are by then.

export type About = string | Omit<Edit, 'changes'>;

const inTurn = pLimit(1);

/** Gives whether it was done. The page says what was done, or why not. */
export function changeCard(make: (card: CardView) => CardAction | undefined): Promise<boolean> {
  return inTurn(async () => {
    try {
      const action = make(knownNow().card as CardView);
      const notice = action && (await ask({ card: action }));
      if (notice) learn({ notice });
      return !notice?.refusal;
    } catch (thrown) {
      learn({ notice: { refusal: causeOf(thrown) } });
      return false;
    }
  });
}

export const edit = (about: About, make: (card: CardView) => FileChange[]): Promise<boolean> =>
  changeCard((card) => {
    const changes = make(card).filter((change) => !('steps' in change) || change.steps.length);
    return changes.length
      ? { do: 'edit', changes, ...(typeof about === 'string' ? { label: about } : about) }
      : undefined;
  });

export function editPlaylist(
  file: string,
  about: About,
  make: (playlist: PlaylistFile, again: (line: PlaylistLine) => PlaylistLine) => Step[],
): Promise<boolean> {
  return edit(about, ({ playlists }) => {
    const playlist = playlists.find((one) => one.file === file) ?? refuse(`${file} no longer plays`);
    const steps = make(
      playlist,
      (line) => findAgain(playlist, line) ?? refuse('that line is no longer there'),
    );
    return [{ file, stamp: playlist.stamp, steps }];
  });
}

/** Undefined while the table on the disk is broken. */
export function sheetOf({ shows, sources, isStale }: CardView, file: string): Sheet | undefined {
  const table = shows.find((show) => show.kind === 'table' && show.file === file);
  const source = sources.find((one) => one.file === file);
  return !isStale && table?.kind === 'table' && source && 'rows' in source
    ? new Sheet(table, source)
    : undefined;
}

function refuseWorkbook(file: string, steps: Step[]): never {
  const cells = steps.flatMap((step) =>
    step.do === 'set' ? `${cellName({ file, ...step })} to ${step.text || 'nothing'}` : [],
  );
  const how =
    cells.length === steps.length
      ? `In ${file}, set ${cells.join(', and ')}`
      : 'Press Go on in CSV, or use a spreadsheet';
  return refuse(`the studio does not write workbooks. ${how}`);
}

/** `change` may give other files to change with the table. */
export function editTable(
  file: string,
  about: About,
  change: (sheet: Sheet, card: CardView) => unknown,
): Promise<boolean> {
  return edit(about, (card) => {
    const [sheet, source] = [sheetOf(card, file), card.sources.find((one) => one.file === file)];
    if (!sheet || !source) return refuse(`${file} has to be mended first`);
    const others = change(sheet, card);
    if ('rows' in source && source.isWorkbook && sheet.steps.length) refuseWorkbook(file, sheet.steps);
    const pictures = Array.isArray(others) ? (others as FileChange[]) : [];
    return [
      ...pictures,
      { file, stamp: source.stamp, steps: sheet.steps },
      ...unusedButtons(sheet, card.buttons),
    ];
  });
}
