import type { VNode } from 'preact';
import { describePlace, type Place, type Problem } from '../../../core/problem';
import type { ControlSource } from '../../../core/studio/editable';

const MOST_LISTED = 1000;

interface Props {
  problems: Problem[];
  sources: ControlSource[];
  seek: (place: Place) => void;
}

export function ProblemList({ problems, sources, seek }: Props): VNode {
  const row = (problem: Problem, at: number): VNode => (
    <li key={at}>
      <span class={`badge ${problem.severity}`}>{problem.severity}</span>
      <span>
        {sources.some(({ file }) => file === problem.file) ? (
          <button class="link" onClick={() => seek(problem)}>
            {describePlace(problem)}
          </button>
        ) : (
          <b>{describePlace(problem)}</b>
        )}
        : {problem.message}
      </span>
    </li>
  );
  return (
    <ul class="problems">
      {problems.slice(0, MOST_LISTED).map(row)}
      {problems.length > MOST_LISTED && (
        <li class="quiet">“vitrine check” lists {problems.length - MOST_LISTED} more.</li>
      )}
    </ul>
  );
}
