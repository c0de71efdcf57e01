import { CLASS_GROUPS, FUNCTION_GROUPS } from '../session/built-ins';

const INTRODUCTION = `# Functions and objects

<!-- Made from the tables in src/core/script. Change those, and run: npx vitest run reference --update -->

This page lists everything that a [script](scripts.md) can call. Names ignore case, and several names on one line are the same call.

A call gives true when it works and false when it fails, unless its line says what it gives. When there is nothing to give, such as
the next item of an empty list, a call gives \`invalid\`, or 0 in a classic script. For a class that is not listed here,
\`CreateObject\` fails, and the log names the class.`;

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
