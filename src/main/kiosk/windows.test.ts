import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { installSteps, undoSteps } from './windows';

const OWN = '11111111-2222-3333-4444-555555555555';
const fresh = {
  user: 'HALL\\R&D <1>',
  tempFolder: 'C:\\Temp',
  plans: `GUID du mode : ${OWN}  (Normal) *\r\n`,
};
const commandsOf = (steps) => steps.flatMap(({ command }) => command?.join(' ') ?? []);

it('writes a log-on task that is well-formed, whatever the names, and has no time limit', () => {
  const [{ text }] = installSteps(fresh, ['C:\\Program Files\\A & B\\Vitrine.exe']);
  const [parser, texts] = [new SaxesParser(), []];
  parser.on('text', (found) => texts.push(found));
  parser.write(text).close();
  expect(texts).toEqual(
    expect.arrayContaining([fresh.user, '"C:\\Program Files\\A & B\\Vitrine.exe"', 'play --kiosk', 'PT0S']),
  );
});

it("goes back to the owner's power plan, even after a second install, and takes back every policy", () => {
  const first = commandsOf(installSteps(fresh, ['v']));
  const [, plan, name] = /changename (\S+) (.*)/.exec(first.join('\n'));
  const installed = { ...fresh, plans: `GUID: ${OWN}  (Normal)\r\nGUID: ${plan}  (${name}) *\r\n` };
  expect(commandsOf(installSteps(installed, ['v']))).toEqual(
    first.filter((one) => !one.includes('duplicate')),
  );
  const undone = commandsOf(undoSteps(installed));
  expect(undone).toContain(`powercfg /setactive ${OWN}`);
  expect(undone.filter((one) => one.startsWith('reg'))).toEqual(
    first
      .filter((one) => one.startsWith('reg'))
      .map((one) => one.replace('add', 'delete').replace(/ \/t .*/, '')),
  );
});
