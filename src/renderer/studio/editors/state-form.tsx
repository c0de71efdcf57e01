import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { kindByName } from '../../../core/card/names';
import { traitsOf } from '../../../core/media-kinds';
import { REMOTE_KEYS } from '../../../core/show/program';
import { partsOf, type CellParts } from '../../../core/studio/cell-parts';
import type { Sheet } from '../../../core/studio/sheet';
import { makeFirst, removeState, setEvent, shapeIn } from '../../../core/studio/table-edits';
import type { StateView } from '../../../core/studio/views';
import { editTable } from '../page/editing';
import { Act, Field } from '../page/fields';
import { Choice } from '../page/parts';
import { CellFields, NO_PARTS } from './cell-fields';

/** Each heading's word, with its name and the value that it begins with. */
const EVENTS: [word: string, name: string, usual: string][] = [
  ['videoend', 'The video ends', ''],
  ['audioend', 'The sound ends', ''],
  ['timeout', 'After seconds', '30'],
  ['idle', 'Idle for seconds', '60'],
  ['at', 'The clip reaches', '0:10'],
  ['button', 'Button', '0'],
  ['keyboard', 'Key', 'a'],
  ['remote', 'Remote', 'SEL'],
  ['usbstring', 'Bar code', '1'],
  ['serial', 'Serial line', 'go'],
  ['udp', 'UDP message', 'go'],
  ['osc', 'OSC message', '/go'],
  ['page', 'The page sends', 'done'],
  ['mstimeout', 'After ms', '500'],
];
const TOUCH = 'touch';

interface RowProps {
  sheet: Sheet;
  state: StateView;
  heading: string;
  parts: CellParts;
  save: (heading: string, change: Partial<CellParts>) => unknown;
}

function EventRow({ sheet: { table }, state, heading, parts, save }: RowProps): VNode {
  const anywhere = `elo:0:0:${table.grid.width}:${table.grid.height}`;
  const isTouch = shapeIn(heading) !== undefined;
  const [, written = '', value = ''] = /^([^:]*):?(.*)$/.exec(heading) ?? [];
  const word = isTouch ? TOUCH : written.trim().toLowerCase();
  const known = EVENTS.find(([one]) => one === word);
  const headingOf = (chosen: string): string =>
    chosen === TOUCH
      ? anywhere
      : [chosen, EVENTS.find(([one]) => one === chosen)?.[2]].filter(Boolean).join(':');
  const kinds: [string, string][] = [
    [TOUCH, isTouch && heading !== anywhere ? 'Region at' : 'Touch anywhere'],
    ...EVENTS.map(([one, name]): [string, string] => [one, name]),
    ...(known || isTouch ? [] : [[word, word] as [string, string]]),
  ];
  return (
    <div class="event" role="group" aria-label={heading}>
      <Choice label="Event" value={word} options={kinds} onChange={(chosen) => save(headingOf(chosen), {})} />
      {known?.[2] ? (
        <Field
          isLabelHidden
          label="Value"
          value={value}
          list={word === 'remote' ? 'remote-keys' : undefined}
          onCommit={(text) => save(`${written}:${text}`, {})}
        />
      ) : (
        <span class="quiet" title={heading}>
          {isTouch && heading !== anywhere && value.split(':', 2).join(', ')}
        </span>
      )}
      <CellFields
        {...{ table, state, parts }}
        isLabelShown={false}
        change={(change) => save(heading, change)}
      />
      <Field
        isLabelHidden
        label="Commands"
        placeholder="none"
        value={parts.more}
        onCommit={(more) => save(heading, { more })}
      />
      <Act aria-label="Remove the event" title="Remove the event" onAct={() => save(heading, NO_PARTS)}>
        ×
      </Act>
    </div>
  );
}

export function StateForm({ sheet, state }: { sheet: Sheet; state: StateView }): VNode {
  const { file, states, languages } = sheet.table;
  const [added, setAdded] = useState<string>();
  const events = sheet.eventsOf(state);
  const change = (label: string, act: (now: Sheet, own: StateView) => void): Promise<boolean> =>
    editTable(file, label, (now) => act(now, now.state(state)));
  const saving =
    (from: string | null): RowProps['save'] =>
    (heading, parts) => {
      if (from === null && !Object.values(parts).some(Boolean)) {
        setAdded(parts === NO_PARTS ? undefined : heading);
        return undefined;
      }
      const verb = from === null ? 'added' : parts === NO_PARTS ? 'removed' : 'changed';
      return change(`${verb} an event of ${state.name}`, (now, own) =>
        setEvent(now, own, from, heading, parts),
      ).then((isDone) => isDone && from === null && setAdded(undefined));
    };
  const likely = [
    traitsOf({ kind: kindByName(state.name) })?.endEvent ?? 'timeout:30',
    'idle:60',
    'button:0',
  ];
  const add = (): void =>
    setAdded(likely.find((one) => !events.some(({ heading }) => heading === one)) ?? 'keyboard:a');
  return (
    <div class="form">
      <div class="row">
        <h2 class="name">{state.name}</h2>
        <Act onAct={add}>Add event</Act>
        <Act
          disabled={state === states.find(({ layer }) => layer === state.layer)}
          onAct={() => change(`made ${state.name} the first state`, makeFirst)}
        >
          Start here
        </Act>
        <Act onAct={() => change(`removed the state ${state.name}`, removeState)}>Remove state</Act>
      </div>
      {events.length || added ? (
        <div class={`events ${languages.length ? 'with-languages' : ''}`}>
          <div class="event quiet" aria-hidden="true">
            {['When', '', 'Leads to', 'Counter', ...(languages.length ? ['Language'] : []), 'Commands'].map(
              (name) => (
                <small>{name}</small>
              ),
            )}
          </div>
          {!!added && <EventRow {...{ sheet, state }} heading={added} parts={NO_PARTS} save={saving(null)} />}
          {events.map(({ column, heading, text }) => (
            <EventRow
              key={column}
              {...{ sheet, state, heading }}
              parts={partsOf(text)}
              save={saving(heading)}
            />
          ))}
        </div>
      ) : (
        <p class="quiet">
          Nothing leads out of this state yet. Add an event, or press Draw regions to give it buttons.
        </p>
      )}
      <datalist id="remote-keys">
        {REMOTE_KEYS.map((key) => (
          <option value={key} />
        ))}
      </datalist>
    </div>
  );
}
