import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { isSameLine, type Place } from '../../../core/problem';
import type { ShowView, StepView } from '../../../core/studio/views';
import { tellPreview } from '../page/connection';
import { describeLength, minutes, Thumbnail, useFollow } from '../page/parts';

interface Props {
  playlist: Extract<ShowView, { kind: 'playlist' }>;
  now: Place | undefined;
  mediaVersion: number;
}

const lengthOf = ({ ms, isCue }: StepView): string =>
  ms ? describeLength(ms) : ms === null && !isCue ? 'waits' : '';

export function Timeline({ playlist, now, mediaVersion }: Props): VNode {
  const { file, steps, isCutShort } = playlist;
  const current = steps.findIndex(({ place }) => now && isSameLine(place, now));
  const scroller = useFollow<HTMLOListElement>(current);
  const starts = useMemo(() => {
    let ms = 0;
    return [0, ...steps.map((step) => (ms += step.ms ?? 0))];
  }, [steps]);
  const total = starts.at(-1) ?? 0;
  const share = (ms: number | null | undefined): string => `${(100 * (ms ?? 0)) / (total || 1)}%`;
  const row = (step: StepView, at: number): VNode => (
    <li key={at}>
      <button
        class={step.isCue ? 'cue' : 'command'}
        aria-current={at === current}
        title={`${step.place.file}${step.place.line ? `, line ${step.place.line}` : ''}`}
        onClick={() => tellPreview({ do: 'jump', show: file, place: step.place })}
      >
        <time>{step.ms === 0 ? '' : minutes(starts[at] ?? 0)}</time>
        {step.isCue ? <Thumbnail file={step.file} version={mediaVersion} /> : <span />}
        <span class="name">{step.text}</span>
        <span class="track">
          {step.ms !== 0 && <i style={{ left: share(starts[at]), width: share(step.ms) }} />}
        </span>
        <time>{lengthOf(step)}</time>
      </button>
    </li>
  );
  const rows = useMemo(() => steps.map(row), [steps, current, mediaVersion]);
  const isOpenEnded = isCutShort || steps.some(({ ms }) => ms === null);
  return (
    <>
      <div class="bar minor quiet">
        {isCutShort && `The first ${steps.length} lines. `}One pass takes {isOpenEnded ? 'at least' : 'about'}{' '}
        {minutes(total)}. Click a line to play from it.
      </div>
      <ol class="timeline" ref={scroller}>
        {rows}
      </ol>
    </>
  );
}
