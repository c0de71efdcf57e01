import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { toBuffer } from 'osc-min';
import { describe, expect, it, onTestFinished } from 'vitest';
import { freeUdpPort, udpPeer } from '../../../e2e/rig/udp.js';
import { FakeMessagePort } from './contracts/message-port';
import { cableFor, eventually, realDevices } from './testing/bench';
import { destinationsOf } from './udp/udp-destinations';

function use(port, setup, more) {
  const heard = [];
  port.onMessage((text) => heard.push(text));
  port.use(setup);
  return { port, setup, heard, ...more };
}

function fake() {
  const port = new FakeMessagePort();
  const rig = { say: (text) => port.receive(text), lastSent: () => port.lastSent };
  return use(port, {}, { ...rig, isWorking: () => port.setup !== null });
}

async function serial({ isThere = true, setup = { speed: 38_400, mode: '8N1' } } = {}) {
  const cable = cableFor();
  if (isThere) await cable.plugIn();
  const bench = realDevices({ 'serial.port': cable.path });
  const say = (text) => cable.send(`${text}\r`);
  const rig = { cable, say, lastSent: () => cable.lines.at(-1), free: () => cable.plugIn() };
  return use(bench.devices.serial, setup, { ...bench, ...rig });
}

async function udp({ isThere = true, destinationAddress = '127.0.0.1' } = {}) {
  const [peer, receiverPort] = [await udpPeer(), await freeUdpPort()];
  const rival = isThere ? undefined : await udpPeer(receiverPort);
  onTestFinished(() => Promise.all([peer.close(), rival?.close()]));
  const bench = realDevices({});
  const rig = {
    say: (text) => peer.send(text, receiverPort),
    lastSent: () => peer.heard.at(-1),
    free: () => rival.close(),
  };
  return use(
    bench.devices.udp,
    { receiverPort, destinationPort: peer.port, destinationAddress },
    { ...bench, ...rig },
  );
}

async function working(start, options) {
  const rig = await start(options);
  await eventually(() => expect(rig.isWorking()).toBe(true));
  return rig;
}

describe.each(Object.entries({ fake, serial, udp }))('%s', (_, start) => {
  it('sends what it is given at once, even while it is still opening', async () => {
    const { port, lastSent } = await start();
    port.send('Licht an, bitte schön');
    await eventually(() => expect(lastSent()).toBe('Licht an, bitte schön'));
  });

  it('hears messages in order', async () => {
    const { say, heard } = await working(start);
    for (const text of ['one', ' two words ', 'café']) await say(text);
    await eventually(() => expect(heard).toEqual(['one', ' two words ', 'café']));
  });

  it('delivers its last words before it closes, and sends nothing after', async () => {
    const { port, setup, lastSent, isWorking } = await working(start);
    port.send('goodbye');
    port.use(null);
    port.send('too late');
    await eventually(() => expect([lastSent(), isWorking()]).toEqual(['goodbye', false]));
    port.use(setup);
    await eventually(() => expect(isWorking()).toBe(true));
    expect(lastSent()).toBe('goodbye');
  });
});

describe.each(Object.entries({ serial, udp }))('%s, for real', (_, start) => {
  it('says once why it cannot open, and works when it can', async () => {
    const { port, problems, free, isWorking, say, heard, lastSent } = await start({ isThere: false });
    port.send('early');
    await eventually(() =>
      expect(problems()).toEqual([expect.stringMatching(/it is not there|another program has it/)]),
    );
    await free();
    await eventually(() => expect([isWorking(), lastSent()]).toEqual([true, 'early']));
    await say('go');
    await eventually(() => expect(heard).toEqual(['go']));
    expect(problems()).toHaveLength(1);
  });

  it('drops what is too long and what floods, says each once, and still hears the rest', async () => {
    const { say, heard, problems } = await working(start);
    for (const text of ['x'.repeat(4097), 'y'.repeat(20_000), 'z'.repeat(4096)]) await say(text);
    await eventually(() => expect(heard).toEqual(['z'.repeat(4096)]));
    let said = 0;
    await eventually(async () => {
      for (let more = 0; more < 200; more++, said++) await say('again');
      expect(problems()).toHaveLength(2);
    });
    await eventually(async () => {
      await say('other');
      expect(heard).toContain('other');
    });
    expect(heard.filter((text) => text === 'again').length).toBeLessThan(said);
    expect(problems()).toEqual([
      expect.stringMatching(/4096 bytes/),
      expect.stringMatching(/times a second/),
    ]);
  });
});

describe('serial', () => {
  it('joins a line that comes in pieces, with any line end and in either encoding', async () => {
    const { cable, heard } = await working(serial);
    for (const piece of ['g', 'o\r', '\nst', 'op\n\r\ncaf', [0xc3], [0xa9, 13], [0xe9, 13], 'unfinished'])
      await cable.send(piece);
    await eventually(() => expect(heard).toEqual(['go', 'stop', 'café', 'é']));
  });

  it('forgets half a line when it is pulled, and works when it is put back', async () => {
    const { cable, heard, isWorking, problems } = await working(serial);
    await cable.send('whole\rha');
    await eventually(() => expect(heard).toEqual(['whole']));
    await cable.unplug();
    await eventually(() =>
      expect(problems()).toEqual([expect.stringContaining('serial.port: the serial port')]),
    );
    await cable.plugIn();
    await eventually(() => expect(isWorking()).toBe(true));
    await cable.send('go\r');
    await eventually(() => expect(heard).toEqual(['whole', 'go']));
  });

  // A pseudo-terminal keeps neither its number of bits nor whether parity is on.
  it('sets the speed, the kind of parity and the stop bits', async () => {
    const { cable } = await working(serial, { setup: { speed: 9600, mode: '8O2' } });
    expect(execFileSync('stty', ['-a', '-F', cable.path], { encoding: 'utf8' })).toMatch(
      /speed 9600 .* parodd .* cstopb/s,
    );
  });

  it('holds only so much for a port that is away', async () => {
    const { port, cable, problems } = await serial({ isThere: false });
    for (let number = 1; number <= 1000; number++) port.send(`${number}`);
    await cable.plugIn();
    await eventually(() => expect(cable.lines.at(-1)).toBe('1000'));
    expect([cable.lines.length, problems().filter((told) => told.includes('dropped')).length]).toEqual([
      256, 1,
    ]);
  });
});

describe('UDP', () => {
  it('turns a broadcast to loopback', async () => {
    const { port, lastSent } = await udp({ destinationAddress: '255.255.255.255' });
    port.send('go');
    await eventually(() => expect(lastSent()).toBe('go'));
  });

  it.runIf(process.platform === 'linux')('listens on loopback alone', async () => {
    const { setup } = await working(udp);
    const port = setup.receiverPort.toString(16).toUpperCase().padStart(4, '0');
    expect(
      execFileSync('cat', ['/proc/net/udp'], { encoding: 'utf8' }).match(
        new RegExp(`\\w+(?=:${port} )`, 'g'),
      ),
    ).toEqual(['0100007F']);
  });

  const card = (address, netmask, internal = false) => ({ family: 'IPv4', address, netmask, internal });
  const lo = [card('127.0.0.1', '255.0.0.0', true)];
  const networks = () => ({
    lo,
    eth: [card('192.0.2.7', '255.255.255.0')],
    wifi: [card('198.51.100.9', '255.255.255.128')],
  });

  it.each([
    ['192.0.2.20', false, ['127.0.0.1']],
    ['255.255.255.255', false, ['127.0.0.1']],
    ['127.0.0.5', false, ['127.0.0.5']],
    ['192.0.2.20', true, ['192.0.2.20']],
    ['255.255.255.255', true, ['192.0.2.255', '198.51.100.127']],
  ])('would send for %s, with network.lan %s, to %s', (address, isLan, destinations) => {
    expect(destinationsOf(address, isLan, networks)).toEqual(destinations);
  });

  it('keeps a broadcast on a machine with no network', () => {
    expect(destinationsOf('255.255.255.255', true, () => ({ lo }))).toEqual(['127.0.0.1']);
  });
});

it('hears OSC messages and bundles apart from text, and takes a broken one for text', async () => {
  const { port, heard, say, isWorking } = await udp();
  const osc = [];
  port.onOsc((text) => osc.push(text));
  await eventually(() => expect(isWorking()).toBe(true));
  const go = { address: '/go', args: [{ type: 'float', value: 0.1 }, 'a', true] };
  await say(toBuffer({ timetag: new Date(), elements: [go, { address: '/stop' }] }));
  for (const text of ['/plain', '/bad\0\0\0\0,i\0\0']) await say(text);
  await eventually(() => expect([osc, heard.length]).toEqual([['/go 0.1 a true', '/stop'], 2]));
});

it('sends by TCP in order, tells of a device that is not there, and stays on this machine', async () => {
  let received = '';
  const server = createServer((socket) => socket.on('data', (bytes) => (received += bytes)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const { devices, problems } = realDevices({});
  for (const text of ['one ', 'two']) devices.tcp.send('localhost', port, Buffer.from(text));
  await eventually(() => expect(received).toBe('one two'));
  server.close();
  for (const host of ['projector.invalid', '127.0.0.1']) devices.tcp.send(host, port, Buffer.from('three'));
  await eventually(() =>
    expect(problems()).toEqual([
      expect.stringContaining('network.lan is off'),
      expect.stringContaining(`127.0.0.1:${port}`),
    ]),
  );
});
