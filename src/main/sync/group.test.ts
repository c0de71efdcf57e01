import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { parseGap, parseGrid, wholeWall } from '../../core/stage/wall';
import { MAGIC } from '../../core/sync/messages';
import { checkGroup } from '../doctor/group';
import { linuxFirewallSteps } from '../kiosk/firewall';
import { DEFAULT_SETTINGS } from '../settings/settings-table';
import { Group } from './group';
import { factsOf, viewOf } from './group-view';
import { pack, unpack } from './packets';

const PATIENCE = { timeout: 15_000 };
const OWN = { group: 'Hall', key: 'secret' };
const CLAIM = {
  type: 'lead',
  from: 'stranger',
  sentAt: 1,
  followers: 99,
  rank: 9999,
  term: 99,
  ageMs: 1e9,
  timeline: 'x',
  time: 5,
  wallTime: 5,
  show: null,
};
const closers = [];
afterEach(() => closers.splice(0).forEach((close) => close()));

async function socketOn(port = 0) {
  const socket = createSocket('udp4');
  await once(socket.bind(port, '127.0.0.1'), 'listening');
  socket.setBroadcast(true);
  return socket;
}

async function freePort() {
  const socket = await socketOn();
  const { port } = socket.address();
  socket.close();
  return Math.min(port, 65_000);
}

function player(port, more) {
  const settings = {
    ...DEFAULT_SETTINGS,
    'sync.group': 'hall ',
    'sync.key': 'secret',
    'sync.port': port,
    ...more,
  };
  const logged = [];
  const group = new Group(
    () => settings,
    (event) => logged.push(event),
  );
  group.followSettings();
  closers.push(() => group.close());
  return Object.assign(group, {
    logged,
    view: () => viewOf(group, settings),
    verdict: () => checkGroup(factsOf(group), settings, ['10.0.0.2/24']),
  });
}

it('players on one machine find each other, and nothing that a stranger sends moves them', async () => {
  const port = await freePort();
  const both = [player(port), player(port)];
  await vi.waitFor(() => expect(both.map((one) => one.verdict().state)).toEqual(['fine', 'fine']), PATIENCE);
  const standing = () =>
    both.map(({ member }) => [member.leaderId, Math.round((member.now() - performance.now()) / 1e5)]);
  await vi.waitFor(() => expect(standing()[0]).toEqual(standing()[1]), PATIENCE);
  const [before, stranger] = [standing(), await socketOn()];
  closers.push(() => stranger.close());
  const newer = Buffer.from(pack(CLAIM, OWN)).fill(2, MAGIC.length, MAGIC.length + 1);
  const packets = [
    ...[Buffer.alloc(0), Buffer.from('hello'), pack({ ...CLAIM, term: 'x' }, OWN), newer],
    ...[
      pack(CLAIM, { ...OWN, key: 'guess' }),
      pack(CLAIM, { ...OWN, key: '' }),
      pack(CLAIM, { ...OWN, group: 'foyer' }),
    ],
  ];
  const codes = () =>
    both.map(({ logged }) => logged.flatMap(({ code, text }) => code ?? /foyer/.exec(text) ?? []).sort());
  await vi.waitFor(() => {
    for (let round = 0; round < 20; round++)
      for (const packet of packets) stranger.send(packet, port, '127.255.255.255');
    expect(codes()).toEqual(
      Array(2).fill(['foyer', 'sync-flood', 'sync-junk', 'sync-other-version', 'sync-wrong-key']),
    );
  }, PATIENCE);
  expect(standing()).toEqual(before);
  expect(both[0].view()).toMatchObject({
    heard: ['foyer'],
    members: [[expect.stringContaining('127.0.0.1'), expect.stringContaining('has no card')]],
  });
  expect(both[0].verdict().fix).toContain('another sync.key');
}, 60_000);

it('no packet makes the reader throw, and no changed byte gets past the key', () => {
  const good = pack(CLAIM, OWN);
  expect(unpack(good, { ...OWN, group: 'hall' })).toEqual({ is: 'message', message: CLAIM });
  const changed = fc
    .tuple(fc.nat(good.length - 1), fc.integer({ min: 1, max: 255 }))
    .map(([at, bits]) => Buffer.from(good).fill(good[at] ^ bits, at, at + 1));
  const cut = fc.nat(good.length - 1).map((length) => good.subarray(0, length));
  const other = fc
    .jsonValue()
    .map((value) => Buffer.concat([good.subarray(0, MAGIC.length + 17), Buffer.from(JSON.stringify(value))]));
  fc.assert(
    fc.property(fc.oneof(changed, cut, other), (packet) => unpack(packet, OWN).is !== 'message'),
    { seed: 1, numRuns: 2000 },
  );
});

it('a player with no group opens nothing, and doctor says why one is alone', () => {
  const lone = player(21_080, { 'sync.group': '' });
  expect([lone.joined, lone.member.leads, lone.joined.link, lone.verdict()]).toEqual([
    undefined,
    true,
    undefined,
    undefined,
  ]);
  const facts = { name: 'hall', others: 0, leads: true, hasLeader: true, otherGroups: [], troubles: [] };
  const onLan = { ...DEFAULT_SETTINGS, 'network.lan': true };
  expect(checkGroup(facts, DEFAULT_SETTINGS, []).fix).toContain('network.lan true');
  expect(checkGroup(facts, onLan, []).fix).toContain('no network address');
  expect(checkGroup({ ...facts, otherGroups: ['Hal'] }, onLan, ['10.0.0.2/24']).fix).toContain(
    'does hear "Hal"',
  );
  expect(checkGroup(facts, onLan, ['10.0.0.2/24']).fix).toMatch(
    /10.0.0.2\/24. Open UDP ports 21080 to 21089 .* sync.peers/,
  );
});

it('the kiosk opens its ports in whichever firewall there is, and closes them again', () => {
  const commands = (isToOpen, there) =>
    linuxFirewallSteps(isToOpen, (name) => name === there).map(({ command }) => command.join(' '));
  expect([commands(true, 'ufw'), commands(false, 'ufw'), commands(true, '')]).toEqual([
    ['ufw allow 21080:21089/udp'],
    ['ufw delete allow 21080:21089/udp'],
    [],
  ]);
  expect(commands(true, 'firewall-cmd')).toEqual(
    ['--permanent ', ''].map((flag) => `firewall-cmd ${flag}--add-port=21080-21089/udp`),
  );
});

it('a wall is read as people write it, and its gaps hide part of the picture', () => {
  expect(['3x1', '3 X 1', '3×1', '0x1', '3', '1.5x2', '2x2x2'].map(parseGrid)).toEqual([
    ...Array(3).fill({ columns: 3, rows: 1 }),
    ...Array(4).fill(undefined),
  ]);
  expect(['1,5x4%', '2', 'x', '-1'].map(parseGap)).toEqual([
    { x: 0.015, y: 0.04 },
    { x: 0.02, y: 0.02 },
    undefined,
    undefined,
  ]);
  const wall = { ...parseGrid('2x2'), tile: 3, gap: parseGap('10x20') };
  expect(wholeWall({ width: 1000, height: 500 }, wall)).toEqual({
    x: -1100,
    y: -600,
    width: 2100,
    height: 1100,
  });
});
