import { CLASS_GROUPS, FUNCTION_GROUPS } from '../session/built-ins';

const INTRODUCTION = `# Functions and objects

<!-- Made from the tables in src/core/script. Change those, and run: npx vitest run reference --update -->

For [scripts](scripts.md). Names ignore case. A call gives true unless its line says otherwise, and false if it fails. One
that has nothing to give gives the failure value: \`invalid\`, or 0 in a classic script. Where a line has several
names, they are the same. Any other class is absent: \`CreateObject\` fails, and the log names it.`;

function table(natives) {
  const rowOf = ({ signature, names, help }) => {
    const parameters = signature.slice(signature.indexOf('('));
    return `| ${names.map((name) => `\`${name}${parameters}\``).join(' ')} | ${help} |`;
  };
  return natives.length ? ['| Call | Gives or does |\n|---|---|', ...natives.map(rowOf)].join('\n') : [];
}

const linkTo = ({ title }) => `[${title.toLowerCase()}](#${title.toLowerCase().replaceAll(' ', '-')})`;

function describeClass({ name, help, create, methods = [], shares = [] }) {
  const parameters = create?.signature.slice(name.length + 1, -1);
  const creation = create
    ? `\`CreateObject("${name}"${parameters && `, ${parameters}`})\`. ${create.help}`
    : '';
  const more = shares.length ? `Has the methods of: ${shares.map(linkTo).join(', ')}.` : [];
  return [`### ${name}`, `${help} ${creation}`, more, table(methods)];
}

/** The text of docs/objects.md. */
export function reference() {
  const shared = new Set(
    Object.values(CLASS_GROUPS).flatMap((classes) => classes.flatMap(({ shares = [] }) => shares)),
  );
  return [
    INTRODUCTION,
    '## Global functions',
    Object.entries(FUNCTION_GROUPS).map(([title, natives]) => [`### ${title}`, table(natives)]),
    Object.entries(CLASS_GROUPS).map(([title, classes]) => [`## ${title}`, classes.map(describeClass)]),
    '## Shared methods',
    [...shared].map(({ title, methods }) => [`### ${title}`, table(methods)]),
  ]
    .flat(Infinity)
    .map((block) => block.trim())
    .join('\n\n')
    .concat('\n');
}
