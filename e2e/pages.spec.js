import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ALONE, expect, hasCounted, patiently, played, problemsIn, test } from './fixtures.js';
import { eloPacket } from './rig/cable.js';
import { nameOf } from './rig/colours.js';
import { clip, still, text } from './rig/media.js';
import { counted, isShown, isStored, page, SHOWN } from './rig/pages.js';
import { set } from './rig/player.js';
import { interruptions, order, shows } from './rig/showings.js';
import { freeUdpPort, udpPeer } from './rig/udp.js';
import { until } from './rig/wait.js';

const sendsOnClick = (word) => `onclick = () => vitrine.send('${word}');`;

test('into and out of pages there is no black or white frame', ALONE, async ({ play, screen }) => {
  const sights = await screen.watch();
  const player = play({
    'a.png': still(1),
    'b.html': page(2),
    'c.html': page(3),
    'd.mp4': clip(4, { frames: 15 }),
    'autoplay.bsp': text('slideinterval 0.7', 'a.png', 'b.html', 'c.html', 'd.mp4', 'b.html'),
  });
  await until('two passes', () => order(sights).length > 10);
  expect([order(sights).slice(0, 11), interruptions(sights), problemsIn(player)]).toEqual([
    [1, 2, 3, 4, 2, 1, 2, 3, 4, 2, 1],
    [],
    [],
  ]);
});

test('a card’s page reads its card, hears and tells its table, and keeps its storage', async ({
  play,
  screen,
  folder,
}) => {
  const [peer, port] = [await udpPeer(), await freeUdpPort()];
  const script = `import { word } from './Lib/word.js';
    const part = await fetch('data.txt', { headers: { Range: 'bytes=2-4' } });
    vitrine.count(word + await part.text() + matchMedia('(prefers-color-scheme: dark)').matches);
    addEventListener('vitrineshow', () => vitrine.count('visit ' + (localStorage.visits = Number(localStorage.visits ?? 0) + 1)));
    vitrine.on((input) => vitrine.count(Object.values(input).join(' ')));
    onkeydown = ({ key }) => key === 'x' && vitrine.count('key x');
    ${sendsOnClick('done')}`;
  const files = {
    'a.png': still(1),
    'p.html': page(2, script),
    'lib/word.js': text("export const word = 'é';"),
    'data.txt': text('0123456789'),
    'autoplay.csv': text(
      `UDPRECEIVERPORT,${port}`,
      'EVENTS,,button:0,page:done,keyboard:x',
      'STATE,a.png,p.html',
      'STATE,p.html,,a.png,:counter(table x)',
    ),
  };
  const sights = await screen.watch();
  let player = play(files);
  await shows(sights, 1);
  screen.xdotool('key', 'F1');
  await hasCounted(player, 'é234false', 'visit 1');
  await player.says(/Using UDP port/);
  await peer.send('hello', port);
  screen.xdotool('key', 'F3', 'x');
  await hasCounted(player, 'udp hello', 'button 2', 'key x', 'table x');
  screen.click(640, 360);
  await shows(sights, 1);
  await isStored(join(folder, 'data'), 'visits');
  await Promise.all([player.close(), peer.close()]);

  player = play(files);
  await player.says(/play a.png/);
  screen.xdotool('key', 'F1');
  await hasCounted(player, 'visit 2');
  expect(problemsIn(player)).toEqual([]);
});

test('turned, and in a zone, a page takes touches where they are, from a serial panel too', async ({
  play,
  screen,
  cable,
}) => {
  const panel = await cable().plugIn();
  const script = `${SHOWN} onclick = ({ clientX, clientY }) =>
    vitrine.count([innerWidth, innerHeight, Math.round(clientX / 10), Math.round(clientY / 10)].join(' '));`;
  const player = play(
    { 'p.html': page(2, script), 'autoplay.bsp': text('DefineZone Images 100,200,400,1000', 'p.html') },
    { args: set({ 'display.rotate': 90, 'touch.port': panel.path }) },
  );
  await isShown(player, 1);
  await patiently.poll(() => (screen.click(1280 - 500, 200), counted(player))).toContain('400 1000 10 30');
  await panel.send(eloPacket(2048, 2048));
  await hasCounted(player, '400 1000 26 44');
});

test('over a page, regions answer, and the operator’s gesture works', async ({ play, screen }) => {
  const player = play({
    'p.html': page(
      2,
      SHOWN,
      '<iframe src="inner.html" style="position: fixed; inset: 50% 0 0; width: 100%; height: 50%; border: 0"></iframe><script>frames[0].name</script>',
    ),
    'inner.html': text('<body style="background: rgb(200 40 40)">'),
    'autoplay.csv': text('TOUCHGRID,1280x720', 'EVENTS,,elo:600:600:80:80', 'STATE,p.html,:counter(region)'),
  });
  await isShown(player, 1);
  await patiently.poll(() => (screen.click(640, 640), counted(player))).toContain('region');
  const corners = ['20 20', '1260 20', '1260 700', '20 700'];
  const gesture = corners.flatMap((corner) => `mousemove ${corner} click 1 sleep 0.3`.split(' '));
  const colour = () => nameOf(screen.grab().at(3, 650));
  await patiently.poll(() => (screen.xdotool(...gesture), colour())).not.toBe('red');
  screen.xdotool('key', 'Escape');
  await patiently.poll(colour).toBe('red');
  screen.xdotool('key', 'ctrl+alt+shift+o');
  await patiently.poll(colour).not.toBe('red');
});

test('what a visitor types on a site, with the keyboard on the screen, is gone for the next', async ({
  play,
  screen,
  serve,
}) => {
  const script = `addEventListener('vitrineshow', () => vitrine.count(['found', localStorage.name, document.cookie, field.value].join('|')));
    field.oninput = () => { localStorage.name = field.value; document.cookie = 'name=' + field.value + '; SameSite=None; Secure; Partitioned'; };`;
  const form = '<form action="sent"><input id="field" name="name" style="width: 100%; height: 200px"></form>';
  const site = await serve({
    form: (response) => response.setHeader('Set-Cookie', 'session=1; HttpOnly').end(page(2, script, form)),
    sent: page(3, sendsOnClick('done')),
  });
  const sights = await screen.watch();
  const player = play({
    'a.png': still(1),
    'autoplay.csv': text(
      'EVENTS,,button:0,page:done',
      `STATE,a.png,${site.url}form`,
      `STATE,${site.url}form,,a.png`,
    ),
  });
  const hasKeyboard = () => String(screen.grab().at(20, 700)) === '20,24,31';
  for (const visitor of [1, 2]) {
    await shows(sights, 1);
    screen.xdotool('key', 'F1');
    await until('the form', () => counted(player).length === visitor);
    await patiently.poll(() => (screen.click(640, 100), hasKeyboard())).toBe(true);
    // Shift, the field again, w, e, r, Backspace and Enter.
    for (const key of [
      [240, 620],
      [640, 100],
      [310, 504],
      [404, 504],
      [498, 504],
      [1040, 620],
      [1050, 680],
    ])
      screen.xdotool('mousemove', ...key.map(String), 'click', '1', 'sleep', '0.1');
    await shows(sights, 3);
    await patiently.poll(hasKeyboard).toBe(false);
    await patiently.poll(() => (screen.click(640, 360), played(player).at(-1))).toBe('a.png');
  }
  const cookiesAt = (path) =>
    site.requests.filter(({ url }) => url.startsWith(path)).map(({ url, headers }) => [url, headers.cookie]);
  expect(counted(player)).toEqual(['found|||', 'found|||']);
  expect(cookiesAt('/sent')).toEqual(Array(2).fill(['/sent?name=We', 'session=1; name=We']));
  expect(new Set(cookiesAt('/form').map(([, cookie]) => cookie))).toEqual(new Set([undefined]));
});

test('a site that is down or broken is passed over, and is shown when it is back', async ({
  play,
  screen,
  serve,
}) => {
  const routes = { 'a.html': (response) => response.destroy() };
  const site = await serve(routes);
  const sights = await screen.watch();
  const player = play({
    'a.png': still(1),
    'autoplay.bsp': text('slideinterval 0.5', 'a.png', `${site.url}a.html`),
  });
  await player.says(/line 3: .* could not be played/);
  routes['a.html'] = (response) => response.writeHead(503).end('Later');
  await player.says(/could not be played \(.*503/);
  routes['a.html'] = page(2);
  await shows(sights, 2);
  expect(interruptions(sights)).toEqual([]);
});

test('a page comes back alive on a new stage, and when its own process is killed', async ({
  play,
  screen,
}) => {
  const player = play({ 'index.html': page(2, SHOWN) });
  const sights = await screen.watch();
  for (const [times, victim] of [
    [1, -1],
    [2, 0],
  ]) {
    await isShown(player, times);
    const renderers = player.parts('renderer').sort((a, b) => a - b);
    for (const pid of victim ? renderers.slice(1) : renderers) process.kill(pid, 'SIGKILL');
  }
  await isShown(player, 3);
  await shows(sights, 2);
});

test('a script’s roHtmlWidget is shown where and when it says, and they talk', async ({ play, screen }) => {
  const font = execFileSync('fc-match', ['--format=%{family[0]}|%{file}', 'sans:fontformat=TrueType'], {
    encoding: 'utf8',
  }).split('|');
  const script = `const port = new BSMessagePort();
    port.onbsmessage = ({ data }) => port.PostBSMessage({ heard: [data.word, window.injected, new BSDeviceInfo().model, navigator.userAgent, innerWidth, [...document.fonts][0]?.family.replaceAll('"', '')].join(' ') });`;
  const player = play({
    'p.html': text(`<body style="background: rgb(200 40 40)"><script>${script}</script>`),
    'quiet.html': text(
      '<body style="background: rgb(40 200 40)"><script>document.body.style.background = "blue"</script>',
    ),
    'a.ttf': font[1],
    'autorun.brs': text(
      'port = CreateObject("roMessagePort")',
      'q = CreateObject("roHtmlWidget", CreateObject("roRectangle", 640, 0, 640, 720), {url: "file:///quiet.html", javascript_enabled: false}) : q.Show()',
      'options = {url: "file:///sd:/p.html", port: port, user_agent: "Sign", fonts: ["a.ttf"], brightsign_js_objects_enabled: true}',
      'options.javascript_injection = {document_creation: [{source: "window.injected = 7"}]}',
      'w = CreateObject("roHtmlWidget", CreateObject("roRectangle", 0, 0, 100, 100), options)',
      'for each msg in port',
      'data = msg.GetData()',
      'if data.reason = "load-finished" then w.SetRectangle(CreateObject("roRectangle", 0, 360, 640, 360)) : w.Show() : sleep(1000) : w.PostJSMessage({Word: "hello"})',
      'if data.reason = "message" then print data.message.heard',
      'next',
    ),
  });
  await player.says(new RegExp(`print: hello 7 XT1144 Sign 640 ${font[0]}`));
  const colours = () =>
    [
      [50, 50],
      [320, 540],
      [960, 360],
    ].map((at) => nameOf(screen.grab().at(...at)));
  await patiently.poll(colours).toEqual(['black', 'red', 'green']);
  expect(problemsIn(player)).toEqual([]);
});
