import { extensionOf } from '../../card/names';
import { Lexer } from './lexer';

/** 1 and 2 are classic, and 3 is modern. */
export type Generation = 1 | 2 | 3;

export const SCRIPT_MODES = ['auto', 'classic', 'modern'] as const;
export type ScriptMode = (typeof SCRIPT_MODES)[number];

export function generationOf(file: string, source: string, mode: ScriptMode): Generation {
  if (mode === 'modern' || (mode === 'auto' && extensionOf(file) === 'brs')) return 3;
  const lexer = new Lexer(source);
  let generation: Generation = 1;
  let before = '';
  for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) {
    const { kind } = token;
    const text = kind === 'word' || kind === 'sign' ? token.text : '';
    const word = before === '.' ? '' : text;
    const isModern = ['invalid', '[', '{'].includes(word) || (before === 'library' && kind === 'string');
    if (isModern && mode === 'auto') return 3;
    if (['sub', 'function', 'each', 'exitfor'].includes(word) || (before === 'exit' && word === 'for'))
      generation = 2;
    before = text;
  }
  return generation;
}
