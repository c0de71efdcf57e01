import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ALL_LIGHTS, LAST_BUTTON } from '../../../core/card/values';
import { REMOTE_KEYS } from '../../../core/show/program';
import type { Logged } from '../../../core/studio/messages';
import { tellPreview, type Studio } from '../page/connection';
import { LogLines } from './log-lines';

const FIELDS = [
  ['serial', 'Serial'],
  ['udp', 'UDP'],
  ['osc', 'OSC'],
  ['bar-code', 'Bar code'],
  ['remote', 'Remote'],
] as const;

function PushButton({ button }: { button: number }): VNode {
  const press = (isDown: boolean): void => tellPreview({ do: 'button', button, isDown });
  return (
    <button
      class="push"
      aria-label={`Button ${button}`}
      onPointerDown={({ currentTarget, pointerId }) => {
        currentTarget.setPointerCapture(pointerId);
        press(true);
      }}
      onLostPointerCapture={() => press(false)}
      // A click that has come from the keyboard has no count.
      onClick={({ detail }) => detail === 0 && [true, false].forEach(press)}
    >
      {button}
    </button>
  );
}

function SendField({ field: [kind, label] }: { field: (typeof FIELDS)[number] }): VNode {
  const [text, setText] = useState<string>(kind === 'remote' ? REMOTE_KEYS[0] : '');
  const control = {
    id: kind,
    value: text,
    onInput: ({ target }: Event) => setText((target as HTMLInputElement).value),
  };
  const send = (event: Event): void => {
    event.preventDefault();
    tellPreview({ do: kind, text });
  };
  return (
    <form class="row" onSubmit={send}>
      <label for={kind}>{label}</label>
      {kind === 'remote' ? (
        <select {...control}>
          {REMOTE_KEYS.map((key) => (
            <option>{key}</option>
          ))}
        </select>
      ) : (
        <input {...control} required maxLength={4096} autocomplete="off" spellcheck={false} />
      )}
      <button aria-label={`Send ${label}`}>Send</button>
    </form>
  );
}

const describeSent = (line: Logged): string =>
  line.type === 'send' ? `${line.via === 'serial' ? 'Serial' : line.via.toUpperCase()}: ${line.text}` : '';

export function Hardware({ live, log }: Studio): VNode {
  const light = (number: number): VNode => {
    const state = live.lights.includes(number) ? 'on' : 'off';
    return (
      <span class={`light ${state}`} role="img" aria-label={`Light ${number} ${state}`}>
        {number}
      </span>
    );
  };
  return (
    <section class="panel hardware" aria-label="Virtual hardware">
      <div class="row">
        <h2>Buttons</h2>
        {Array.from({ length: LAST_BUTTON + 1 }, (_, button) => (
          <PushButton button={button} />
        ))}
      </div>
      <div class="halves">
        <div>
          {FIELDS.map((field) => (
            <SendField field={field} />
          ))}
        </div>
        <div>
          <div class="row">
            <h2>Lights</h2>
            {ALL_LIGHTS.map(light)}
          </div>
          <LogLines
            label="Sent by the card"
            lines={log.filter(({ type }) => type === 'send')}
            whenEmpty="What the card sends shows here."
            describe={describeSent}
          />
        </div>
      </div>
    </section>
  );
}
