type Piece = '*' | ((character: string) => boolean);

const LONGEST_PATTERN = 1024;

function pieceOf([whole, not, set]: RegExpExecArray): Piece {
  if (whole === '*') return whole;
  if (set === undefined) return (character) => whole === '?' || character === whole.slice(-1);
  const ranges = [...set.matchAll(/([^])(?:-([^]))?/g)];
  return (character) =>
    ranges.some(([, first = '', last = first]) => first <= character && character <= last) === !not;
}

/** For `*`, `?`, `[a-c]` and `[^a]`. A regular expression could take for ever over a pattern of many stars. */
export function wildcard(pattern: string): (name: string) => boolean {
  const pieces = [...pattern.slice(0, LONGEST_PATTERN).matchAll(/\[(\^?)([^][^\]]*)\]|\\[^]|[^]/g)].map(
    pieceOf,
  );
  return (name) => {
    let [at, piece, star, starAt] = [0, 0, -1, 0];
    while (at < name.length) {
      const wanted = pieces[piece];
      if (wanted === '*') [star, starAt] = [piece++, at];
      else if (wanted?.(name.charAt(at))) [at, piece] = [at + 1, piece + 1];
      else if (star < 0) return false;
      else [piece, at] = [star + 1, ++starAt];
    }
    return pieces.slice(piece).every((rest) => rest === '*');
  };
}
