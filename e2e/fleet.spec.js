import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, IN_BROWSER, patiently, problemsIn, SLOW, test } from './fixtures.js';
import { launchBrowser } from './rig/browser.js';
import { nameOf } from './rig/colours.js';
import { fleetPage, logInTo, startFleetCommand } from './rig/fleet.js';
import { readMarker } from './rig/marker.js';
import { clip, still, text, writeCard } from './rig/media.js';
import { listenTo, passwordOf, startMosquitto } from './rig/mosquitto.js';
import { set, vitrine } from './rig/player.js';
import { startProjector } from './rig/projector.js';
import { interruptions, moves, shows } from './rig/showings.js';
import { slots } from './rig/sticks.js';
import { filesIn, makeCertificate, serveFiles } from './rig/web-server.js';

function markerIn(jpeg) {
  const row = execFileSync(
    'ffmpeg',
    '-v error -i - -vf scale=480:270,format=bgr0,crop=480:1:0:135 -f rawvideo -'.split(' '),
    { input: jpeg },
  );
  return readMarker(row, 480).clip;
}

test('a published card comes with no black, gives way to a stick, and plays with no server', async ({
  play,
  screen,
  folder,
}) => {
  const [web, sticks, certificate] = [join(folder, 'web'), slots(folder), makeCertificate(folder)];
  const publish = (name, files) =>
    vitrine([
      'publish',
      writeCard(join(folder, name), files),
      web,
      '--key',
      join(folder, 'key'),
      '--json',
      '--data-dir',
      join(folder, 'office'),
    ]);
  const { publicKey } = JSON.parse(publish('first', { 'a.mp4': clip(1) }).stdout);
  const site = await serveFiles(filesIn(web), certificate);
  try {
    const args = [
      ...sticks.args,
      ...set({ 'content.url': site.url, 'content.key': publicKey, 'content.everySeconds': 1 }),
    ];
    const player = play(undefined, { args, env: { SSL_CERT_FILE: certificate.file } });
    const sights = await screen.watch();
    await moves(sights, 1);
    expect(publish('broken', { 'autoplay.bsp': text('gone.png') })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('gone.png'),
    });
    publish('second', { 'b.mpg': clip(2, { codec: 'mpeg2' }) });
    await moves(sights, 2);
    expect([interruptions(sights), problemsIn(player)]).toEqual([[], []]);
    sticks.insert('stick', { 'c.png': still(3) });
    await shows(sights, 3);
    sticks.pull('stick');
    await moves(sights, 2);

    site.close();
    await player.kill();
    const next = play(undefined, { args });
    await next.says(/The stored card plays on/);
    await moves(sights, 2);
    const status = JSON.parse(vitrine(['status', '--json', '--data-dir', join(folder, 'data')]).stdout);
    expect(status).toMatchObject({
      online: true,
      revision: 2,
      playing: 'b.mpg',
      problems: [{ code: 'content-unreachable' }],
    });
  } finally {
    site.close();
  }
});

for (const [where, tag, flags] of [
  ['Electron', SLOW, []],
  ['a browser', IN_BROWSER, ['--browser']],
])
  test(
    `in ${where}, a player obeys Mosquitto over TLS, and its projector follows the opening hours`,
    tag,
    async ({ play, screen, folder }) => {
      const certificate = makeCertificate(folder);
      const broker = await startMosquitto(folder, { users: ['foyer'], certificate });
      const projector = await startProjector({ password: 'beamer-secret', logIn: 'sha256', isQuick: true });
      const office = await listenTo(broker.urlOf('office'));
      const command = (...words) => vitrine([...words, '--data-dir', join(folder, 'data')]).stdout;
      const setClock = (time) =>
        command('settings', 'set', 'clock.offsetMs', `${Date.parse(time) - Date.now()}`);
      try {
        setClock('2031-12-22T12:00');
        const settings = {
          'mqtt.url': broker.urlOf('foyer', 'mqtts'),
          'player.name': 'foyer',
          'display.power': `pjlink://:beamer-secret@127.0.0.1:${projector.port}`,
        };
        const player = play(
          {
            'autoschedule.txt': text('10:00-17:00 kiosk.csv'),
            'kiosk.csv': text('EVENTS,,button:0', 'STATE,a.png,b.mp4:counter(Whale)', 'STATE,b.mp4,a.png'),
            ...{ 'a.png': still(1), 'b.mp4': clip(2) },
          },
          { args: [...flags, ...set(settings)], env: { SSL_CERT_FILE: certificate.file } },
        );
        const sights = await screen.watch();
        const tells = (status) => patiently.poll(() => office.status('foyer')).toMatchObject(status);
        await tells({
          ...{ online: true, playing: 'a.png', nextChange: { time: '2031-12-22T17:00' } },
          display: { projector: { power: 'on', lampHours: [1234] } },
        });
        await office.ask('foyer', { command: 'input', event: 'button:0' });
        await moves(sights, 2);
        await tells({ playing: 'b.mp4', counters: { User: { Whale: 1 } } });
        expect(await office.ask('foyer', { command: 'screenshot' })).toMatchObject({ ok: true });
        await patiently.poll(() => office.all('foyer', 'screenshot').map(markerIn)).toEqual([2]);

        await office.ask('foyer', { command: 'power', value: 'off' });
        await patiently.poll(() => [projector.power, sights.at(-1).kind]).toEqual(['off', 'black']);
        await office.ask('foyer', { command: 'power', value: 'auto' });
        await patiently.poll(() => projector.power).toBe('on');
        setClock('2031-12-22T22:00');
        await tells({ screen: 'off', display: { projector: { power: 'off' } } });

        const restart = { id: 'once', command: 'restart' };
        await office.tell('foyer', restart);
        await tells({ online: false });
        await tells({ online: true, screen: 'off', counters: { User: { Whale: 1 } } });
        await office.tell('foyer', restart);
        await office.ask('foyer', { command: 'volume', value: 40 });
        expect([
          office.replies('foyer').filter(({ id }) => id === 'once').length,
          projector.switched,
        ]).toEqual([1, ['on', 'off', 'on', 'off']]);

        const told = [
          player.output,
          command('status'),
          ...office.heard.map(({ payload }) => payload),
          readFileSync(join(folder, 'data/logs/events.jsonl')),
        ];
        expect(told.join()).not.toMatch(new RegExp(`beamer-secret|${passwordOf('foyer')}`));
        expect(problemsIn(player)).toEqual([]);
        await player.kill();
        await tells({ online: false });
      } finally {
        projector.close();
        await Promise.all([office.close(), broker.stop()]);
      }
    },
  );

test(
  'from the fleet’s page, a player is enrolled, given a card, taken back, switched and seen to go dark',
  SLOW,
  async ({ play, screen, folder }, testInfo) => {
    const [fleet, browser] = await Promise.all([startFleetCommand(folder), launchBrowser()]);
    try {
      const { page, button, open, tile, complaints } = await fleetPage(browser, fleet);
      const look = (name) => page.screenshot({ path: testInfo.outputPath(`${name}.png`) });
      async function publish(name, files) {
        await page.locator('input[webkitdirectory]').setInputFiles(writeCard(join(folder, name), files));
        await button('Publish').click();
      }
      await open('Channels');
      await page.getByLabel('Name of a new channel').fill('foyer');
      await button('Add a channel').click();
      await publish('Autumn', { 'a.png': still(1) });
      await open('Players');
      await button('Add a player').click();
      await page.getByLabel('Name', { exact: true }).fill('foyer-left');
      await button('Add').click();
      const line = await page.getByLabel('The line for the player').textContent();
      const [player, sights] = [play(undefined, { args: slots(folder).args }), await screen.watch()];
      await player.says(/Idle/);
      expect(vitrine([...line.split(' ').slice(1), '--data-dir', join(folder, 'data')]).status).toBe(0);
      await patiently(page.getByText('foyer-left has joined.')).toBeVisible();
      await look('enrolled');
      await button('Close').click();
      await shows(sights, 1);

      await open('Channels');
      await publish('Broken', { 'autoplay.bsp': text('gone.png') });
      await patiently(button('Publish it all the same')).toBeVisible();
      await look('refused');
      await publish('Winter', { 'b.png': still(2) });
      await patiently(page.getByText('Revision 2 is on 1 of 1 player')).toBeVisible();
      await shows(sights, 2);
      await button('Go back to revision 1').click();
      await look('channels');
      await button('Yes, go back').click();
      await shows(sights, 1);
      expect(interruptions(sights)).toEqual([]);

      const markup = '<img src=x onerror=document.write(1)>';
      const other = await listenTo((await (await logInTo(fleet.url, fleet.password)).enrol('shop'))[1], null);
      const problem = { severity: 'error', code: markup, file: markup, message: markup, time: markup };
      const status = {
        online: true,
        screen: 'playing',
        version: markup,
        playing: markup,
        problems: [problem],
      };
      await other.client.publishAsync('vitrine/shop/status', JSON.stringify(status));
      await other.client.publishAsync(
        'vitrine/shop/counts',
        JSON.stringify([{ section: 'User', key: markup, months: { '2031-12': 7 } }]),
      );
      await open('Players');
      await patiently(page.locator('.tile b')).toHaveText(['shop', 'foyer-left']);
      await expect(tile('shop')).toContainText(markup);
      const pictureOf = async (name) =>
        (
          await page.request.get(new URL(await tile(name).locator('img').getAttribute('src'), fleet.url).href)
        ).body();
      await patiently.poll(async () => markerIn(await pictureOf('foyer-left'))).toBe(1);
      await look('players');
      await tile('foyer-left').click();
      await button('Off').click();
      await patiently.poll(() => nameOf(screen.grab().at(640, 100))).toBe('black');
      await button('As the card says').click();
      await shows(sights, 1);
      await look('player');
      await button('Restart').click();
      await button('Yes, restart').click();
      await player.says(/The player restarts.*play a.png/s);
      await button('Close').click();

      await patiently(tile('foyer-left')).toContainText('Playing');
      await player.kill();
      await patiently(page.locator('.tile b')).toHaveText(['foyer-left', 'shop']);
      await expect(tile('foyer-left')).toContainText('Silent');
      await page.setViewportSize({ width: 360, height: 740 });
      for (const view of ['Players', 'Channels', 'Counts']) {
        await open(view);
        if (view === 'Counts') await patiently(page.getByRole('row', { name: markup })).toContainText('7');
        await look(`phone-${view}`);
        expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
      }
      await other.close();
      expect([complaints, problemsIn(player)]).toEqual([[], []]);
    } finally {
      await Promise.all([browser.close(), fleet.command.close()]);
    }
  },
);
