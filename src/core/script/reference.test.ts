import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEBUGGER_COMMANDS } from './session/debugger';
import { reference } from './testing/reference';
import { ERROR_NUMBERS } from './values/errors';

const page = (name) => readFileSync(new URL(`../../../docs/${name}`, import.meta.url), 'utf8');

it('has a reference that is made from its own tables', () =>
  expect(reference()).toMatchFileSnapshot('../../../docs/objects.md'));

it('has every error and every command of the prompt in the manual', () => {
  const errors = Object.entries(ERROR_NUMBERS).map(
    ([code, number]) => new RegExp(`\\b${number} +\\| \`${code}\``),
  );
  expect(errors.filter((row) => !row.test(page('scripts.md')))).toEqual([]);
  expect(
    DEBUGGER_COMMANDS.flatMap(({ names }) => names).filter(
      (name) => !page('shell.md').includes(`\`${name}\``),
    ),
  ).toEqual([]);
});
