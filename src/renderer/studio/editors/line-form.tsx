import type { VNode } from 'preact';
import type { PlaylistFile, PlaylistLine } from '../../../core/studio/editable';
import { termOf, withTerm, type TermWord } from '../../../core/studio/line-terms';
import { addString, setLine } from '../../../core/studio/playlist-edits';
import { editPlaylist } from '../page/editing';
import { Act, Field } from '../page/fields';
import { titleOf } from './playlist-view';

const NAMES: Record<TermWord, string> = {
  for: 'length',
  from: 'first day',
  until: 'last day',
  during: 'hours',
};

export function LineForm({
  playlist: { file },
  line,
}: {
  playlist: PlaylistFile;
  line: PlaylistLine | undefined;
}): VNode {
  if (!line) return <p class="empty">Choose a line to set how long and when it plays.</p>;
  const rewrite = (label: string, change: (text: string) => string): Promise<boolean> =>
    editPlaylist(file, label, (_, again) => setLine(again(line), change(again(line).text)));
  const term = (word: TermWord, label: string, placeholder = ''): VNode => {
    const value = termOf(line.text, word);
    const isDate = !placeholder && /^(\d{4}-\d\d-\d\d)?$/.test(value);
    const set = (text: string): unknown =>
      rewrite(`set the ${NAMES[word]} of ${line.name}`, (old) => withTerm(old, word, text));
    return (
      <Field
        {...{ label, value, placeholder }}
        type={isDate ? 'date' : 'text'}
        isWide={word === 'during'}
        onCommit={set}
      />
    );
  };
  const isString = line.name === 'string';
  return (
    <div class="form" key={line.name}>
      {line.kind === 'media' && !/\.bsp$/i.test(line.name) && (
        <div class="row fields">
          {term('for', 'Seconds', 'as usual')}
          {term('from', 'From')}
          {term('until', 'Until')}
          {term('during', 'Only during', 'Mon-Fri 11:30-14:00')}
        </div>
      )}
      <div class="row fields">
        <Field
          isWide
          label={isString ? 'Text' : `Line ${line.line}, as it is written`}
          value={isString ? line.text.slice(line.name.length).trim() : line.text}
          onCommit={(text) => rewrite(`changed ${titleOf(line)}`, () => (isString ? `String ${text}` : text))}
        />
        {(isString || /^definezone\s+text/i.test(line.text)) && (
          <Act
            onAct={() =>
              editPlaylist(file, 'added a line of text', (_, again) => addString(again(line), 'More text'))
            }
          >
            Add a line of text
          </Act>
        )}
      </div>
      {line.kind === 'zone' && (
        <p class="quiet">
          The lines below it, up to the next zone, play in it. Press Zones above the preview to move it.
        </p>
      )}
    </div>
  );
}
