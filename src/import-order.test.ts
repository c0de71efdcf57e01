import { ESLint } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, it } from 'vitest';

// These rules need no types, and finding the types would take most of the time.
const eslint = new ESLint({ overrideConfig: typescript.configs.disableTypeChecked });

async function brokenRules(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `src/${file}` });
  return messages.map(({ ruleId }) => ruleId).filter((rule) => /^(no-restricted-|vitrine)/.test(rule));
}

it.each([
  ['core/problem.ts', "import 'node:fs';"],
  ['core/problem.ts', "import '../main/system/app-files';"],
  ['core/problem.ts', 'export const title = document.title;'],
  ['core/problem.ts', "import './card/names';"],
  ['core/script/values/values.ts', "import '../machine/heap';"],
  ['renderer/page/link.ts', "import '../../main/system/app-files';"],
  ['main/system/app-files.ts', "import 'electron';"],
  ['main/system/app-files.ts', "import '../../cli/context/context';"],
  ['main/keep/keeper.ts', "import type { Banners } from '../player/banners';"],
  ['main/keep/keeper.ts', "await import('../sound/sound');"],
  ['main/keep/keeper.ts', "export * from '../app/facts';"],
  ['main/unlisted/new.ts', "import '../system/disk';"],
  ['cli/play.ts', "import '../main/electron/services';"],
])('the linter keeps %s from: %s', async (file, code) => {
  expect(await brokenRules(file, code)).toHaveLength(1);
});

it('the linter allows imports from the same folder, and from earlier ones', async () => {
  const code = "import './screen'; import '../media/cache'; import '../../core/script/values/bytes';";
  expect(await brokenRules('main/player/player.ts', code)).toEqual([]);
});
