import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importOrderRule } from './scripts/lint/import-order-rule.js';
import { IMPORT_ORDER } from './scripts/lint/import-order.js';
import { steadyPlacesRule } from './scripts/lint/steady-places-rule.js';

const tests = ['**/*.test.ts'];
const node = { regex: `^(node:.*|${builtinModules.join('|')})$`, message: 'This layer has no Node.' };
const electron = { regex: '^electron(-store)?(/|$)', message: 'Only src/main/electron and the preload may.' };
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
  { files: ['e2e/**', 'bench/**', 'assets/cards/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: tests,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { vitrine: { rules: { 'import-order': importOrderRule, 'steady-places': steadyPlacesRule } } },
    rules: {
      'vitrine/import-order': ['error', IMPORT_ORDER],
      'vitrine/steady-places': 'error',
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
          message: 'Use main/system/rename.ts: on Windows a rename can be blocked for a moment.',
        },
      ],
    },
  },
  {
    files: ['src/core/script/objects/*.ts'],
    // It takes a list of methods that any container can use for a container that is used as an array.
    rules: { '@typescript-eslint/no-unsafe-class-instance-assignment': 'off' },
  },
  forbid('core', node, electron),
  forbid('renderer', node, electron),
  forbid('preload', node),
  forbid('main', electron),
  forbid('main/electron'),
  forbid('cli', electron, {
    regex: '/main/electron/|/(renderer|preload)/',
    message: 'The command runs in plain Node.',
  }),
  {
    files: ['src/core/**/*.ts'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', ...hostGlobals] },
  },
);
