import { expect, it, onTestFinished, vi } from 'vitest';
import { listenTo, passwordOf, startMosquitto } from '../../../e2e/rig/mosquitto.js';
import { makeCertificate } from '../../../e2e/rig/web-server.js';
import { eventually } from '../devices/testing/bench';
import { needsLinux } from '../testing/needs';
import { reportingPlayer } from '../testing/reporting-player';
import { scratch } from '../testing/scratch';

async function building(options) {
  needsLinux('Mosquitto');
  const broker = await startMosquitto(scratch(), { users: ['foyer', 'shop'], ...options });
  onTestFinished(() => broker.stop('SIGKILL'));
  const logIn = async (user, ...rest) => {
    const client = await listenTo(broker.urlOf(user), ...rest);
    onTestFinished(client.close);
    return client;
  };
  const office = await logIn('office');
  const join = async (name, url = broker.urlOf(name)) => {
    const player = reportingPlayer(url, name);
    await eventually(() => expect(office.status(name)?.online).toBe(true));
    return player;
  };
  return { broker, office, logIn, join };
}

it('tells its status over each kind of connection, and says when it leaves', async () => {
  needsLinux('Mosquitto');
  const certificate = makeCertificate(scratch());
  vi.stubEnv('SSL_CERT_FILE', certificate.file);
  const { broker, office, join, logIn } = await building({ certificate });
  for (const scheme of ['mqtt', 'mqtts', 'ws', 'wss']) {
    const player = await join('foyer', broker.urlOf('foyer', scheme));
    await player.link.close();
    await eventually(() => expect(office.status('foyer')).toMatchObject({ online: false, card: 'Foyer' }));
    expect(player.problems()).toEqual([]);
  }
  const latecomer = await logIn('office');
  await eventually(() => expect(latecomer.status('foyer')).toMatchObject({ online: false }));
  const stranger = await startMosquitto(scratch(), { certificate: makeCertificate(scratch()) });
  onTestFinished(() => stranger.stop());
  const wary = reportingPlayer(stranger.urlOf('office', 'mqtts'), 'foyer');
  await eventually(() =>
    expect(wary.problems()).toMatchObject([{ message: expect.stringContaining('certificate') }]),
  );
});

it('carries out each command once, and none that was retained', async () => {
  const { office, join } = await building();
  await office.tell('foyer', { id: 'kept', command: 'restart' }, { retain: true });
  const player = await join('foyer');
  await office.tell('foyer', { id: 'kept too', command: 'restart' }, { retain: true });
  for (let times = 0; times < 2; times++) await office.tell('foyer', { id: 1, command: 'volume', value: 40 });
  expect(await office.ask('foyer', { command: 'input', event: 'button:3' })).toMatchObject({ ok: true });
  expect(player.performed.map(({ command }) => command)).toEqual(['volume', 'input']);
  await office.ask('foyer', { command: 'screenshot' });
  await eventually(() => expect(office.all('foyer', 'screenshot').map(String)).toEqual(['picture']));
});

it('answers what it cannot do with the reason', async () => {
  const { office, join } = await building();
  const player = await join('foyer');
  for (const [command, words] of [
    [{ command: 'shell', line: 'reboot' }, 'There is no command "shell"'],
    [{ command: 'volume', value: 101 }, 'from 0 to 100'],
    [{ command: 'power', value: 'dim' }, '"on", "off" or "auto"'],
    [{ command: 'input', event: 'dance' }, 'An event is'],
  ])
    expect(await office.ask('foyer', command)).toMatchObject({
      ok: false,
      message: expect.stringContaining(words),
    });
  await office.client.publishAsync('vitrine/foyer/command', 'restart');
  await eventually(() => expect(office.replies('foyer').at(-1)).toMatchObject({ id: null, ok: false }));
  expect(player.performed).toEqual([]);
});

it('cannot be read, commanded or spoken for with the log-in of another', async () => {
  const { office, join, logIn } = await building();
  const [player, shop] = [await join('foyer'), await logIn('shop')];
  await shop.tell('foyer', { id: 1, command: 'restart' });
  await shop.client.publishAsync('vitrine/foyer/status', '{"online":false}', { qos: 1 });
  await office.ask('foyer', { command: 'check-content' });
  await office.tell('shop', { id: 2 });
  await eventually(() => expect(shop.heard.map(({ topic }) => topic)).toEqual(['vitrine/shop/command']));
  expect([player.performed, office.status('foyer').online]).toEqual([[{ command: 'check-content' }], true]);
});

it('says once that its password or its name is refused, and does not tell the password', async () => {
  const { broker } = await building();
  const players = [
    reportingPlayer(broker.urlOf('foyer', 'mqtt', 'mistyped'), 'foyer'),
    reportingPlayer(broker.urlOf('shop'), 'attic'),
  ];
  await eventually(() =>
    expect(players.map((player) => player.problems())).toMatchObject([
      [{ code: 'broker-lost', message: expect.stringContaining('refuses the name or the password') }],
      [{ code: 'broker-refuses', message: expect.stringContaining('player.name') }],
    ]),
  );
  expect(JSON.stringify(players.map(({ logged }) => logged))).not.toMatch(
    new RegExp(`mistyped|${passwordOf('shop')}`),
  );
});

it('queues one status for a broker that hangs, and tells the newest to one that is back', async () => {
  const { broker, office, join, logIn } = await building();
  const player = await join('foyer');
  broker.child.kill('SIGSTOP');
  for (let volume = 1; volume <= 4; volume++) await player.change({ volume });
  broker.child.kill('SIGCONT');
  await eventually(() => expect(office.status('foyer').volume).toBe(4));
  expect(office.all('foyer', 'status').length).toBeLessThanOrEqual(3);

  await broker.stop('SIGKILL');
  await eventually(() => expect(player.recent.details).toMatchObject([{ code: 'broker-lost' }]));
  player.status.volume = 5;
  await broker.start();
  const again = await logIn('office');
  await eventually(() => expect(again.status('foyer')?.volume).toBe(5));
  expect([player.problems().length, player.recent.details]).toEqual([1, []]);
});
