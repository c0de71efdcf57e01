import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { expect, patiently } from '../fixtures.js';
import { launchBrowser } from '../rig/browser.js';
import { still, text, writeCard } from '../rig/media.js';
import { shows } from '../rig/showings.js';
import { studioPage } from '../rig/studio.js';
import { endProcess, until } from '../rig/wait.js';
import { INSTALLED, test } from './fixtures.js';

const TABLE = () => ({
  'a.png': still(1),
  'b.png': still(2),
  'autoplay.csv': text('EVENTS,,elo:0:0:512:768', 'STATE,a.png,b.png:counter(Whale)', 'STATE,b.png,a.png'),
});

test('demo, check, simulate, prepare and report work on the root of a drive', async ({ windows }) => {
  const stick = windows.plugIn('E', 'empty', {});
  const succeeds = async (...args) => {
    const { status, output } = await windows.vitrine(args);
    expect({ status, output }).toMatchObject({ status: 0 });
    return output;
  };
  await succeeds('demo', 'E:\\', '--example', 'playlist');
  expect(JSON.parse(await succeeds('check', 'E:\\', '--json'))).toEqual({
    plays: 'autoplay.bsp',
    problems: [],
  });
  expect(await succeeds('simulate', 'E:\\', '--for', '1', '--json')).toMatch(
    /\{"t":0,"type":"play","file":"[\w/.-]+"\}/,
  );
  await succeeds('prepare', 'E:\\');
  await succeeds('report', 'E:\\');
  expect(readdirSync(stick)).toEqual(expect.arrayContaining(['autoplay.bsp', 'vitrine-report.html']));
});

test('settings, registry, shell and doctor reach the player through its named pipe', async ({
  windows,
  screen,
  folder,
}) => {
  writeCard(join(folder, 'card'), TABLE());
  const sights = await screen.watch();
  const player = windows.play(['T:\\card']);
  const page = await windows.openStage(player);
  await shows(sights, 1);
  await page.mouse.click(400, 300);
  await shows(sights, 2);
  const said = async (args, input) => (await windows.vitrine(args, input)).output;
  expect(JSON.parse(await said(['registry', '--json']))).toEqual({ User: { Whale: '1' } });
  expect(await said(['settings', 'set', 'sound.volume', '40'])).toContain('The player has taken it');
  expect(JSON.parse(await said(['doctor', '--json'])).checks[0]).toMatchObject({
    name: 'player',
    state: 'fine',
    found: expect.stringContaining('shows b.png from card'),
  });
  expect(await said(['shell'], 'version\r\ndir\r\n')).toMatch(/Vitrine \d[^]*autoplay\.csv/);
  expect(await windows.vitrine(['play', '--browser'])).toEqual({
    status: 1,
    output: expect.stringContaining('already running'),
  });
});

test('a file that another program holds for a moment is still replaced', async ({ windows, folder }) => {
  const registry = { version: 1, sections: { User: { Whale: '1' } } };
  writeCard(join(folder, 'data'), { 'registry.json': text(JSON.stringify(registry)) });
  const hold =
    'fs.openSync("T:/data/registry.json"); console.log("held"); setInterval(() => fs.existsSync("T:/done") && process.exit(), 10)';
  await windows.start([`${INSTALLED}\\Vitrine.exe`, '-e', hold]).says(/held/);
  const clearing = windows.vitrine(['registry', 'clear']);
  await Promise.race([
    clearing,
    until('the new file', () => existsSync(join(folder, 'data/.registry.json.draft'))),
  ]);
  // Time for a rename to be refused.
  await sleep(300);
  writeFileSync(join(folder, 'done'), '');
  expect(await clearing).toEqual({ status: 0, output: 'Cleared 1 key.\n' });
  expect(JSON.parse(readFileSync(join(folder, 'data/registry.json'), 'utf8')).sections).toEqual({});
});

test('vitrine.cmd takes the PIN and shell commands from the console, though its program gets no input', async ({
  windows,
  folder,
}) => {
  /** NUL is what a windowed program has for its input. */
  async function atConsole(command, ...turns) {
    writeFileSync(
      join(folder, 'typed.cmd'),
      `@title Command Prompt\r\n@"${INSTALLED}\\bin\\vitrine.cmd" ${command} <NUL\r\n`,
    );
    const terminal = spawn('socat', ['-', 'exec:wine cmd /c typed.cmd,pty,setsid,ctty,stderr'], {
      env: windows.env,
      cwd: folder,
    });
    let shown = '';
    // The console moves its cursor in place of printing spaces.
    terminal.stdout.on(
      'data',
      (chunk) => (shown += stripVTControlCharacters(String(chunk).replace(/\[\d*C/g, '$& '))),
    );
    try {
      for (const [prompt, answer = ''] of turns) {
        await patiently.poll(() => shown).toMatch(prompt);
        terminal.stdin.write(answer);
      }
    } finally {
      await endProcess(terminal);
    }
    return shown;
  }
  writeCard(join(folder, 'card'), TABLE());
  await windows.play(['T:\\card']).says(/Playing/);
  await atConsole('shell --data-dir T:\\data', [/>/, 'dir\r'], [/autoplay\.csv/]);
  const shown = await atConsole(
    'install-kiosk --no-stick-key',
    [/Choose a PIN/, '2468\r'],
    [/Once more/, '2468\r'],
    [/Log on as/, 'n\r'],
    [/log\s*on\s*as\s*VitrineKiosk/],
  );
  expect(shown).not.toContain('2468');
  expect(await windows.vitrine(['install-kiosk', '--undo'])).toMatchObject({ status: 0 });
});

test('the studio saves a region into the table, and takes it back', async ({ windows, folder }) => {
  const table = join(writeCard(join(folder, 'card'), TABLE()), 'autoplay.csv');
  const before = readFileSync(table, 'utf8');
  const [url] = await windows
    .startVitrine(['studio', 'T:\\card', '--data-dir', 'T:\\data'])
    .says(/^http:\S+(?=\n)/m);
  const browser = await launchBrowser();
  try {
    const { page, button, drag, sees } = await studioPage(browser, url);
    await patiently.poll(sees).toBe(1);
    await button('Draw regions').click();
    await drag([0.6, 0.2], [0.9, 0.5]);
    await page.getByLabel('Leads to', { exact: true }).selectOption('b.png');
    await patiently.poll(() => readFileSync(table, 'utf8')).toMatch(/elo:0:0:512:768,elo:6\d\d:/);
    await page.getByRole('button', { name: /^Undo/ }).click();
    await patiently.poll(() => readFileSync(table, 'utf8')).toBe(before);
  } finally {
    await browser.close();
  }
});
