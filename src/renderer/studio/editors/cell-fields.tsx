import type { VNode } from 'preact';
import { ownNameOf } from '../../../core/card/languages';
import type { CellParts } from '../../../core/studio/cell-parts';
import type { StateView, TableView } from '../../../core/studio/views';
import { Field, optionsOf } from '../page/fields';
import { Choice } from '../page/parts';

export const NO_PARTS: CellParts = { target: '', counter: '', language: '', more: '' };

interface Props {
  table: TableView;
  state: StateView;
  parts: CellParts;
  change: (parts: Partial<CellParts>) => unknown;
  isLabelShown: boolean;
}

/** Where an event leads, what it counts, and the language that it changes to. */
export function CellFields({ table, state, parts, change, isLabelShown }: Props): VNode {
  const names = table.states.flatMap(({ name, layer }) => (layer === state.layer ? name : []));
  const languages = optionsOf([...table.languages, 'next'], parts.language, 'same').map(
    ([code, name]) => [code, table.languages.includes(code) ? ownNameOf(code) : name] as const,
  );
  const hasParts = Object.values(parts).some(Boolean);
  return (
    <>
      <Choice
        {...{ isLabelShown, label: 'Leads to', value: parts.target }}
        options={optionsOf(
          [...names, 'back', 'pause', 'restart', 'stop'],
          parts.target,
          hasParts ? 'no other state' : 'Choose a state…',
        )}
        onChange={(target) => change({ target })}
      />
      <Field
        label="Counter"
        placeholder="none"
        isLabelHidden={!isLabelShown}
        value={parts.counter}
        onCommit={(counter) => change({ counter })}
      />
      {table.languages.length > 0 && (
        <Choice
          {...{ isLabelShown, label: 'Language', value: parts.language }}
          options={languages}
          onChange={(language) => change({ language })}
        />
      )}
    </>
  );
}
