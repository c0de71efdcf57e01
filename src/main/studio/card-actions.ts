import { leavesCard } from '../../core/content/revision';
import { quote } from '../../core/problem';
import { isButtonName } from '../../core/studio/button-picture';
import { SCHEDULE } from '../../core/studio/editable';
import type { Answer, CardAction, CardView, FileChange } from '../../core/studio/messages';
import { brokenControl } from '../../core/studio/reloading';
import { starterOf } from '../../core/studio/starters';
import { refuse } from '../../core/studio/steps';
import type { StudioCard } from './studio-card';

/** The page may change the files that it was shown, and make only a schedule, a table and buttons. */
function mayChange({ file, stamp }: FileChange, { sources, buttons }: CardView): boolean {
  if (stamp === null)
    return !leavesCard(file) && ([SCHEDULE, 'autoplay.csv'].includes(file) || isButtonName(file));
  return (
    Object.hasOwn(buttons, file) ||
    sources.some((one) => one.file === file && !('rows' in one && one.isWorkbook))
  );
}

/** Throws why it is refused. */
export function actOnCard(action: CardAction, studioCard: StudioCard): Promise<Answer> {
  return studioCard.change(async (editor, card) => {
    if (action.do === 'edit') {
      const other = action.changes.find((change) => !mayChange(change, studioCard.view));
      if (other) refuse(`${quote(other.file)} is no file that the studio changes`);
      await editor.edit(action);
      return { said: `Saved: ${action.label}.` };
    }
    if (action.do !== 'start-from-folder')
      return {
        said: action.do === 'undo' ? `Undone: ${await editor.undo()}.` : `Redone: ${await editor.redo()}.`,
      };
    const controls = [...(card.show?.controls ?? [])];
    const there =
      brokenControl(card.problems, controls) ?? controls.find((file) => /^auto(play|run)\./i.test(file));
    if (there) refuse(`this card has ${quote(there)} already. Mend or remove that one`);
    const starter = (await starterOf(action.kind, card)) ?? refuse('add some pictures or videos first');
    const label = `started ${action.kind === 'table' ? 'a touch kiosk' : 'a playlist'}`;
    await editor.edit({ label, changes: [{ ...starter, stamp: null }] });
    return { said: `Saved: ${label}.` };
  });
}
