import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const tests = ['**/*.test.ts'];
const node = { regex: `^(node:.*|${builtinModules.join('|')})$`, message: 'This layer has no Node.' };
const electron = { regex: '^electron(-store)?(/|$)', message: 'Only src/main/electron and the preload may.' };
const layers = (...names) => ({
  regex: `^\\..*/(${names.join('|')})/`,
  message: 'Imports point inward to src/core.',
});
const forbid = (folder, ...patterns) => ({
  files: [`src/${folder}/**/*.{ts,tsx}`],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const portable = ['TextDecoder', 'TextEncoder', 'atob', 'btoa'];
const hostGlobals = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !(name in globals.es2023) && !portable.includes(name),
);

export default defineConfig(
  { ignores: ['dist', 'release', '.cache', 'test-results', '**/fixtures/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['e2e/**', 'bench/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-eval': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/], JSXAttribute[name.name=/innerHTML/i]',
          message: "A card's text is never HTML.",
        },
        {
          selector: 'Property[key.name="shell"]',
          message: "A card's text is never part of a shell command.",
        },
        {
          selector: 'ImportSpecifier[imported.name=/^rename(Sync)?$/]',
          message: 'Use main/rename.ts: on Windows a rename can be blocked for a moment.',
        },
      ],
    },
  },
  {
    files: ['src/core/script/objects/*.ts'],
    // It takes a list of methods that any container can use for a container that is used as an array.
    rules: { '@typescript-eslint/no-unsafe-class-instance-assignment': 'off' },
  },
  forbid('core', node, electron, layers('main', 'renderer', 'preload', 'cli')),
  forbid('renderer', node, electron, layers('main', 'preload', 'cli')),
  forbid('preload', node, layers('main', 'renderer', 'cli')),
  forbid('main', electron, layers('renderer', 'preload', 'cli', 'electron')),
  forbid('main/electron', layers('renderer', 'preload', 'cli')),
  forbid('cli', electron, layers('renderer', 'preload', 'electron')),
  {
    files: ['src/core/**/*.ts'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', ...hostGlobals] },
  },
);
