import { expect, it } from 'vitest';
import { graphOf } from './graph';

const chain = (length) =>
  Array.from({ length }, (_, line) => ({
    line,
    name: `s${line}`,
    cells: [
      { event: 'touch', to: (line + 1) % length },
      { event: 'after 9 s', to: 0 },
      { event: 'button 1', to: null, text: ':counter(A)' },
    ],
  }));

it('gives every cell of a small table an arrow or a note', () => {
  const { arrows, nodes } = graphOf(chain(2));
  expect(arrows).toEqual([
    { from: 0, to: 1, label: 'touch' },
    { from: 1, to: 0, label: 'touch, after 9 s' },
  ]);
  expect(nodes[0].notes).toEqual(['after 9 s → s0', 'button 1: counter(A)']);
});

it('draws only the way to each state of a large one, and notes the rest', () => {
  const { arrows, nodes } = graphOf(chain(500));
  expect([arrows.length, nodes[250].notes[0]]).toEqual([499, 'after 9 s → s0']);
});
