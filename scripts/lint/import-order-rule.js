import { dirname, join, relative, sep } from 'node:path';
import { ROOT } from '../setup/run.js';

const foldersOf = (file) => relative(ROOT, dirname(file)).split(sep);

/** Why a file in the folders `from` may not import one in `to`, if it may not. */
function faultOf(order, from, to) {
  const depth = [...from, '.'].findIndex((name, index) => name !== (to[index] ?? '.'));
  if (depth < 0) return undefined;
  const parent = from.slice(0, depth).join('/');
  const names = [from[depth] ?? '.', to[depth] ?? '.'];
  const lines = names.map((name) => order[parent]?.findIndex((line) => line.split(' ').includes(name)) ?? -1);
  const [own, other] = names.map((name) => (name === '.' ? `the top of ${parent}` : `${parent}/${name}`));
  if (lines.includes(-1))
    return `Give ${lines[0] < 0 ? own : other} its place in scripts/lint/import-order.js.`;
  return lines[1] < lines[0]
    ? undefined
    : `${own} may not import from ${other}. See scripts/lint/import-order.js.`;
}

/** An ESLint rule that keeps the folders of src free of import rings. Imports of types count too. */
export const importOrderRule = {
  // The order is its option, so that a change to it empties the linter's cache.
  meta: { schema: false },
  create(context) {
    const check = ({ source }) => {
      if (!source?.value?.startsWith('.')) return;
      const message = faultOf(
        context.options[0],
        foldersOf(context.filename),
        foldersOf(join(dirname(context.filename), source.value)),
      );
      if (message) context.report({ node: source, message });
    };
    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration':
        check,
    };
  },
};
