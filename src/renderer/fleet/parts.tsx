import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { counted } from '../../core/problem';
import type { Outcome } from '../../core/fleet/commands';
import { causeOf, describePlace, type Place } from '../../core/problem';

export function ago(then: number, now: number): string {
  const minutes = Math.floor((now - then) / 60_000);
  if (minutes < 1) return 'just now';
  if (minutes < 60) return `${counted(minutes, 'minute')} ago`;
  return `${minutes < 2880 ? counted(Math.floor(minutes / 60), 'hour') : counted(Math.floor(minutes / 1440), 'day')} ago`;
}

export const dateAndTime = (time: string | number): string =>
  new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

interface Work {
  isBusy: boolean;
  outcome: Outcome | null;
  /** Does nothing while the last is still going on, so a double click counts once. */
  run: (step: () => Promise<unknown>) => void;
}

const isOutcome = (value: unknown): value is Outcome =>
  typeof value === 'object' && value !== null && 'ok' in value;

export function useWork(): Work {
  const [state, setState] = useState<Omit<Work, 'run'>>({ isBusy: false, outcome: null });
  const isRunning = useRef(false);
  const run: Work['run'] = (step) => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true, outcome: null });
    void step()
      .catch((thrown: unknown) => ({ ok: false, message: causeOf(thrown) }))
      .then((result) => {
        isRunning.current = false;
        setState({ isBusy: false, outcome: isOutcome(result) ? result : null });
      });
  };
  return { ...state, run };
}

export const Told = ({ outcome }: { outcome: Outcome | null }): VNode | null =>
  outcome && (
    <p class={outcome.ok ? 'done' : 'refusal'} role={outcome.ok ? 'status' : 'alert'}>
      {outcome.message}
    </p>
  );

/** Calls `submit` with a way to read the form's fields. */
export function Form(props: {
  class?: string;
  submit: (field: (name: string) => string) => void;
  children: ComponentChildren;
}): VNode {
  return (
    <form
      class={props.class}
      onSubmit={(event) => {
        event.preventDefault();
        const data = new FormData(event.currentTarget);
        props.submit((name) => ((data.get(name) as string | null) ?? '').trim());
      }}
    >
      {props.children}
    </form>
  );
}

/** A line to take elsewhere. The clipboard is only there under TLS, so it is also selected by a click. */
export function Line({ label, text }: { label: string; text: string }): VNode {
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="line">
      <code aria-label={label}>{text}</code>
      {isSecureContext && (
        <button onClick={() => void navigator.clipboard.writeText(text).then(() => setCopied(true))}>
          {isCopied ? 'Copied' : 'Copy'}
        </button>
      )}
    </div>
  );
}

export const ProblemList = ({
  problems,
}: {
  problems: (Place & { severity: string; message: string; time?: string })[];
}): VNode => (
  <ul class="problem-list">
    {problems.map((problem, at) => (
      <li key={at}>
        <span class={`badge ${['error', 'warning'].find((one) => one === problem.severity) ?? ''}`}>
          {problem.severity}
        </span>
        <span>
          <b>{describePlace(problem)}:</b> {problem.message}{' '}
          {!!problem.time && <time class="quiet">{dateAndTime(problem.time)}</time>}
        </span>
      </li>
    ))}
  </ul>
);
