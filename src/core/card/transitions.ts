export const TRANSITION_MS = 1000;

type Keyframes = Record<string, string[] | number[]>;

/** CSS keyframes for the incoming `sheet` (background and picture) and for its `picture` alone. */
export interface Transition {
  sheet: Keyframes;
  picture?: Keyframes;
}

const STRIPS = 12;

const reveal = (inset: string): Transition => ({
  sheet: { clipPath: [`inset(${inset})`, 'inset(0% 0% 0% 0%)'] },
});
const slide = (from: string): Transition => ({
  sheet: { transform: [`translate(${from})`, 'translate(0, 0)'] },
});

/** A strip's bounds, from 0 to 1: `across` the row of strips, and `along` its own length. */
type Strip = (index: number, done: number) => { across: [number, number]; along: [number, number] };

function strips(direction: 'vertical' | 'horizontal', strip: Strip): Transition {
  const point = (across: number, along: number): string =>
    direction === 'vertical' ? `${across * 100}% ${along * 100}%` : `${along * 100}% ${across * 100}%`;
  // One polygon for all strips: each is entered and left along the edge, on a line with no area.
  const polygon = (done: number): string => {
    const outlines = Array.from({ length: STRIPS }, (_, index) => {
      const { across, along } = strip(index, done);
      const [near, far] = across;
      const [start, end] = along;
      return [
        point(near, 0),
        point(near, end),
        point(far, end),
        point(far, start),
        point(near, start),
        point(near, 0),
      ];
    });
    return `polygon(${outlines.flat().join(', ')})`;
  };
  return { sheet: { clipPath: [polygon(0), polygon(1)] } };
}

const blind: Strip = (index, done) => ({ across: [index / STRIPS, (index + done) / STRIPS], along: [0, 1] });
const tooth: Strip = (index, done) => ({
  across: [index / STRIPS, (index + 1) / STRIPS],
  along: index % 2 ? [1 - done, 1] : [0, done],
});

/** By the number that a card gives. 0 is a cut. */
export const TRANSITIONS: readonly (Transition | null)[] = [
  null,
  reveal('0% 0% 100% 0%'),
  reveal('100% 0% 0% 0%'),
  reveal('0% 100% 0% 0%'),
  reveal('0% 0% 0% 100%'),
  reveal('50% 50% 50% 50%'),
  reveal('0% 100% 100% 0%'),
  reveal('0% 0% 100% 100%'),
  reveal('100% 100% 0% 0%'),
  reveal('100% 0% 0% 100%'),
  strips('vertical', blind),
  strips('horizontal', blind),
  strips('vertical', tooth),
  strips('horizontal', tooth),
  { sheet: { opacity: [0, 1, 1] }, picture: { opacity: [0, 0, 1] } },
  { sheet: { opacity: [0, 1] } },
  slide('0, -100%'),
  slide('0, 100%'),
  slide('-100%, 0'),
  slide('100%, 0'),
];

export const LAST_TRANSITION = TRANSITIONS.length - 1;

export const NAMED_TRANSITIONS = new Map(Object.entries({ cut: 0, fade: 15, wipe: 3, slide: 19 }));
