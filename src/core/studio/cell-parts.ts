import { endOfName, EXECUTE } from '../table/cell';
import { refuse } from './steps';

/** A cell under an event. Each part may be empty. */
export interface CellParts {
  target: string;
  counter: string;
  language: string;
  /** Its other commands, as they are written. */
  more: string;
}

const COMMANDS = {
  counter: /(?:^|:)\s*counter\s*\(([^)]*)\)/i,
  language: /(?:^|:)\s*language\s*\(([^)]*)\)/i,
};

function split(text: string): [target: string, commands: string] {
  const end = EXECUTE.test(text) ? 0 : endOfName(text);
  return [text.slice(0, end).trim(), text.slice(end)];
}

export function partsOf(text: string): CellParts {
  const [target, commands] = split(text);
  const [counter, language] = [COMMANDS.counter.exec(commands), COMMANDS.language.exec(commands)];
  return {
    target,
    counter: counter?.[1]?.trim() ?? '',
    language: language ? language[1]?.trim() || 'next' : '',
    more: commands.replace(COMMANDS.counter, '').replace(COMMANDS.language, '').replace(/^\s*:/, '').trim(),
  };
}

/** What does not change stays as it is written. */
export function withParts(text: string, change: Partial<CellParts>): string {
  const old = partsOf(text);
  const parts = { ...old, ...change };
  let commands = parts.more === old.more ? split(text)[1] : parts.more;
  for (const word of ['counter', 'language'] as const) {
    if (parts.more === old.more && parts[word] === old[word]) continue;
    if (/[()]/.test(parts[word])) refuse(`a ${word} can have no bracket in its name`);
    const command = parts[word] && `:${word}(${parts[word]})`;
    commands = COMMANDS[word].test(commands)
      ? commands.replace(COMMANDS[word], () => command)
      : commands + command;
  }
  if (!EXECUTE.test(commands)) return parts.target + commands.replace(/^(?=[^:])/, ':');
  if (parts.target && /^\w+\W+copyregistry/i.test(commands))
    refuse('a cell with CopyRegistry leads to no state');
  return parts.target ? parts.target + commands.replace(/^\w+\W+([a-z]+)\s*\(?/i, ':$1(') : commands;
}
