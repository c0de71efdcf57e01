import { parseTerms, TERM_START } from '../playlist/terms';

export type TermWord = 'for' | 'from' | 'until' | 'during';

function areTerms(text: string): boolean {
  try {
    parseTerms(text);
    return true;
  } catch {
    return false;
  }
}

/** A playlist's line as a name, and each term that follows it, as they are written. */
export function splitTerms(text: string): { name: string; terms: string[] } {
  const starts = Array.from(text.matchAll(TERM_START), ({ index }) => index);
  const start = starts.find((at) => areTerms(text.slice(at))) ?? text.length;
  const terms: string[] = [];
  for (const part of text.slice(start).trim().split(TERM_START).filter(Boolean))
    // "during Mon until Fri" is one term.
    terms.push(areTerms(part) || !terms.length ? part : `${terms.pop() ?? ''} ${part}`);
  return { name: text.slice(0, start), terms };
}

const isTerm = (term: string, word: TermWord): boolean => term.toLowerCase().startsWith(word);

export const termOf = (text: string, word: TermWord): string =>
  splitTerms(text)
    .terms.find((term) => isTerm(term, word))
    ?.slice(word.length)
    .trim() ?? '';

/** An empty value takes the term away. Throws `BadTime`. */
export function withTerm(text: string, word: TermWord, value: string): string {
  const { name, terms } = splitTerms(text);
  const at = terms.findIndex((term) => isTerm(term, word));
  terms.splice(at < 0 ? terms.length : at, 1, ...(value ? [`${word} ${value}`] : []));
  parseTerms(terms.join(' '));
  return [name, ...terms].join(' ');
}
