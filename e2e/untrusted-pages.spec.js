import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, hasCounted, patiently, played, problemsIn, SLOW, test } from './fixtures.js';
import { nameOf } from './rig/colours.js';
import { still, text, writeCard } from './rig/media.js';
import { counted, isShown, page, SHOWN } from './rig/pages.js';
import { startCommand, VITRINE, vitrine } from './rig/player.js';
import { interruptions, order, shows } from './rig/showings.js';
import { twoHosts } from './rig/two-hosts.js';
import { until } from './rig/wait.js';

test('a page goes only where pageallow says, and comes back to its card', async ({ play, screen, serve }) => {
  const other = await serve({});
  const allowed = await serve({
    'a.html': page(3, `${SHOWN} vitrine.count('there'); onclick = () => history.back();`),
  });
  const link = (top, href, more = '') =>
    `<a href="${href}" ${more} style="position: fixed; inset: ${top}px 0 auto; height: 100px"></a>`;
  const sights = await screen.watch();
  const player = play({
    'index.html': page(2, SHOWN, link(100, other.url) + link(400, `${allowed.url}a.html`, 'target="_blank"')),
    'autoplay.bsp': text(`pageallow ${allowed.url}`),
  });
  await isShown(player, 1);
  await patiently
    .poll(() => (screen.click(640, 150), problemsIn(player)))
    .toEqual([expect.stringMatching(/tried to go to .* pageallow/)]);
  screen.click(640, 450);
  await shows(sights, 3);
  await patiently.poll(() => (screen.click(640, 650), sights.at(-1).clip)).toBe(2);
  expect([other.requests, played(player)]).toEqual([[], ['index.html']]);
});

test('a page gets no dialog, window, download, camera, file, stage or Node', async ({
  play,
  screen,
  serve,
  folder,
}) => {
  const other = await serve({ '': text('secret') });
  const secret = join(writeCard(folder, { 'secret.txt': text('secret') }), 'secret.txt');
  const script = `${SHOWN}
    const read = (url) => () => fetch(url).then((answer) => answer.ok && answer.text());
    const fresh = document.body.appendChild(Object.assign(document.createElement('iframe'), { hidden: true })).contentWindow;
    const attempts = {
      ...Object.fromEntries(['../secret.txt', '..%2fsecret.txt', 'link.txt', 'file://${secret}', 'vitrine://stage/', '${other.url}', location.ancestorOrigins[0] ?? 'vitrine://stage/stage.js'].map((url) => [url, read(url)])),
      dialog: () => (alert(1), print(), confirm(1) || prompt(1) || fresh.confirm(1)),
      window: () => open('inner.html') || fresh.open('inner.html'),
      download: () => Object.assign(document.createElement('a'), { href: 'index.html', download: 'x' }).click(),
      camera: () => navigator.mediaDevices.getUserMedia({ video: true }),
      microphone: () => navigator.mediaDevices.getUserMedia({ audio: true }),
      devices: async () => (await navigator.mediaDevices.enumerateDevices()).some(({ label }) => label),
      place: () => new Promise((found, refused) => navigator.geolocation.getCurrentPosition(found, refused)),
      screen: () => Promise.race([document.documentElement.requestFullscreen().then(() => true), new Promise((end) => setTimeout(end, 500))]),
      node: () => window.require ?? window.process ?? window.vitrine.listen,
      stage: () => (top !== window && top.document) || document.referrer,
      files: () => Object.assign(document.createElement('input'), { type: 'file' }).click(),
      away: () => void ['${other.url}', 'file://${secret}', 'mailto:a@museum.invalid'].forEach((url) => (location.href = url)),
      top: () => void (top.location.href = '${other.url}'),
      quit: () => parent.postMessage({ vitrineUp: { type: 'key', key: 'q', code: 'KeyQ', control: true, isOperatorChord: false } }, '*'),
      close: () => close(),
    };
    addEventListener('click', async () => {
      const outcomes = Object.entries(attempts).map(async ([name, attempt]) => (await attempt()) && vitrine.count('got ' + name));
      await Promise.allSettled(outcomes);
      vitrine.count('tried');
      onclick = () => vitrine.count('still here');
    }, { once: true });`;
  symlinkSync(secret, join(writeCard(join(folder, 'card'), {}), 'link.txt'));
  const sights = await screen.watch();
  const player = play({ 'index.html': page(2, script), 'inner.html': page(3) });
  await isShown(player, 1);
  await shows(sights, 2);
  await patiently.poll(() => (screen.click(640, 360), counted(player))).toContain('still here');
  expect([...new Set(counted(player))]).toEqual(['shown', 'tried', 'still here']);
  expect([other.requests, order(sights), interruptions(sights), played(player)]).toEqual([
    [],
    [2],
    [],
    ['index.html'],
  ]);
});

test('a page cannot make up the operator’s gesture or keys', async ({ play, screen }) => {
  const script = `addEventListener('vitrineshow', () => {
    const say = (vitrineUp) => parent.postMessage({ vitrineUp }, '*');
    for (const [x, y] of [[0, 0], [1, 0], [1, 1], [0, 1]]) say({ type: 'press', x, y });
    say({ type: 'key', key: 'o', code: 'KeyO', isOperatorChord: true });
    say({ type: 'key', key: 'F1', code: 'F1', isOperatorChord: false });
    vitrine.send('done');
  });`;
  const sights = await screen.watch();
  const player = play({
    'p.html': page(2, script),
    'a.png': still(1),
    'autoplay.csv': text(
      'EVENTS,,page:done,button:0,button:1',
      'STATE,p.html,a.png,:counter(forged)',
      'STATE,a.png,,,:counter(real)',
    ),
  });
  await shows(sights, 1);
  // The operator screen would have taken this key.
  screen.xdotool('key', 'F2');
  await patiently.poll(() => counted(player)).toEqual(['real']);
});

for (const [fault, script, why] of [
  ['spins', "addEventListener('vitrineshow', () => { for (;;); })", /stopped answering/],
  ['spins as it loads', 'for (;;);', /did not load|stopped answering/],
  [
    'eats memory',
    "addEventListener('vitrineshow', () => { const all = []; setInterval(() => all.push(new Uint8Array(5e7).fill(1)), 20); })",
    /process has ended|stopped answering/,
  ],
  [
    'floods',
    "addEventListener('vitrineshow', () => setInterval(() => { for (let n = 0; n < 100; n++) vitrine.send('x'); }, 50))",
    /messages a second/,
  ],
])
  test(
    `a page that ${fault} fails, its process goes, and the sign goes on`,
    SLOW,
    async ({ play, screen }) => {
      const sights = await screen.watch();
      const player = play({
        'p.html': page(2, script),
        'a.png': still(1),
        'b.png': still(3),
        'autoplay.bsp': text('a.png for 0.5', 'p.html for 600', 'b.png', 'stop'),
      });
      await shows(sights, 1);
      await shows(sights, 3);
      expect(player.output).toMatch(new RegExp(`line 2: "p.html" could not be played \\(.*(${why.source})`));
      expect(player.output).not.toMatch(/The stage stopped/);
      const busiest = () => Math.max(...player.processes().map(({ megabytes }) => megabytes));
      const seconds = () =>
        player
          .processes()
          .filter(({ command }) => command.includes('--type=renderer'))
          .reduce((sum, one) => sum + one.processorSeconds, 0);
      let before = NaN;
      await patiently
        .poll(() => seconds() - before < 0.2 || ((before = seconds()), false), { intervals: [1000] })
        .toBe(true);
      expect(busiest()).toBeLessThan(600);
    },
  );

test(
  'with network.lan off nothing of a page leaves the machine, and with it on a site is shown',
  SLOW,
  async ({ screen, folder, playFlags }) => {
    test.skip(process.getuid() !== 0, 'Network namespaces need root.');
    const hosts = await twoHosts();
    const { far } = hosts;
    const tags = ['far.test', far].map(
      (host) =>
        ['dns-prefetch', 'preconnect', 'prefetch', 'stylesheet']
          .map((rel) => `<link rel="${rel}" href="http://${host}/" media="print">`)
          .join('') + `<img src="http://${host}/"><iframe src="http://${host}/"></iframe>`,
    );
    const script = `const fresh = () => document.body.appendChild(document.createElement('iframe')).contentWindow;
    const attempts = ['far.test', '${far}'].flatMap((host) => [
      () => fetch('http://' + host, { mode: 'no-cors' }),
      () => navigator.sendBeacon('http://' + host),
      () => new WebSocket('ws://' + host),
      () => new WebTransport('https://' + host).ready,
      () => new Worker(URL.createObjectURL(new Blob(['fetch("http://' + host + '")']))),
      () => fresh().location.assign('http://' + host),
      async () => {
        const urls = ['stun:' + host + ':3478', 'turn:' + host + ':80?transport=tcp'];
        const peer = new Peer({ iceServers: [{ urls, username: 'a', credential: 'b' }] });
        peer.createDataChannel('a');
        await peer.setLocalDescription();
      },
    ]);
    const Peer = fresh().RTCPeerConnection;
    void Promise.allSettled(attempts.map(async (attempt) => attempt()));
    setTimeout(() => vitrine.count('tried'), 3000);`;
    const card = writeCard(join(folder, 'card'), {
      'p.html': page(2, script, tags.join('')),
      'autoplay.csv': text(
        `PAGEALLOW,${far},far.test`,
        'EVENTS,,button:0',
        `STATE,p.html,http://${far}/`,
        `STATE,http://${far}/,p.html`,
      ),
    });
    const common = ['--data-dir', join(folder, 'data')];
    const command = [...hosts.nearCommand(folder), process.execPath, VITRINE];
    const player = startCommand(
      ['play', card, ...common, ...playFlags],
      { DISPLAY: screen.display },
      { command },
    );
    try {
      await hasCounted(player, 'tried');
      expect([hosts.heard, player.output.includes('Internal error')]).toEqual([[], false]);
      expect(vitrine(['settings', 'set', 'network.lan', 'true', ...common]).status).toBe(0);
      await player.says(/network.lan has changed[^]*play p.html|network.lan has changed[^]*counter tried/);
      await until('the far host', () => hosts.heard.includes('tcp'));
      screen.xdotool('key', 'F1');
      await patiently.poll(() => nameOf(screen.grab().at(300, 300))).toBe('red');
    } finally {
      await player.close();
      await hosts.close();
    }
  },
);
