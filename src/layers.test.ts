import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

const eslint = new ESLint();

it.each([
  ['core/problem.ts', "import 'node:fs';"],
  ['core/problem.ts', "import '../main/app-files';"],
  ['core/problem.ts', 'export const title = document.title;'],
  ['renderer/link.ts', "import '../main/app-files';"],
  ['main/app-files.ts', "import 'electron';"],
  ['main/app-files.ts', "import '../cli/common';"],
])('the linter keeps %s from: %s', async (file, code) => {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  expect(messages.map(({ ruleId }) => ruleId)).toContainEqual(
    expect.stringMatching(/^no-restricted-(imports|globals)$/),
  );
});
