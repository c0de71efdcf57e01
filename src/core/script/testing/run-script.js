import { eventsOf, story } from '../../testing/memory-card';

export const cardWith = (source, { name = 'autorun.brs', files } = {}) => ({ [name]: source, ...files });

export const CLASSIC = { name: 'autorun.bas' };

const eventsOfScript = (source, { seconds = 5, inputs, more, ...card } = {}) =>
  eventsOf(cardWith(source, card), seconds, inputs, more);

/** What it prints, and each problem as `line: code`. */
export async function outputOf(...run) {
  return (await eventsOfScript(...run)).flatMap(({ type, text, line, code }) =>
    type === 'print' ? text : type === 'problem' ? `${line}: ${code}` : [],
  );
}

export const problemsOfScript = async (...run) =>
  (await eventsOfScript(...run)).filter(({ type }) => type === 'problem');

/** What happens when, each as `seconds what`. */
export const storyOf = (source, { seconds = 5, inputs, more, ...card } = {}) =>
  story(cardWith(source, card), seconds, inputs, more);

/** Prints each event that comes to `port`, with `detail` of it. */
export const listening = (detail = 'msg') => [
  'for each msg in port',
  `print type(msg); " "; ${detail}`,
  'next',
];
export const PORT = 'port = CreateObject("roMessagePort")';
export const made = (name, className, ...args) =>
  `${name} = CreateObject(${[`"${className}"`, ...args].join(', ')})`;
/** The same, with its events going to `port`. */
export const heard = (name, ...creation) => `${made(name, ...creation)} : ${name}.SetPort(port)`;
