import { expect, it } from 'vitest';
import { memoryCard, STILL } from '../testing/memory-card';
import { unmetNeeds } from './needs';

const table = (...rows) => ({ 'a.png': STILL, 'autoplay.csv': rows });

it.each([
  [table('EVENTS,,button:1,udp:unwired', 'STATE,a.png:gpios(1),a.png'), ['buttons', 'lights']],
  [table('EVENTS,,serial:go', 'STATE,a.png:udpSend(hello),a.png'), ['serial', 'lan']],
  [table('UDPDESTINATIONADDRESS,127.0.0.1', 'EVENTS', 'STATE,a.png:udpSend(hello)'), []],
  [{ 'autoplay.bsp': ['more.bsp'], 'more.bsp': ['lighton 17', 'waitbuttonany'] }, ['lights', 'buttons']],
  [
    {
      'autoschedule.txt': ['*/*/*-*-09:00', 'b.csv'],
      'b.csv': ['EVENTS', 'STATE,a.png:serialSend(on)'],
      'a.png': STILL,
    },
    ['serial'],
  ],
])('knows what hardware a card uses: %#', async (files, needs) => {
  expect([...(await memoryCard(files)).show.needs.keys()]).toEqual(needs);
});

it('names each setting until it is set, and leaves the receiving port alone if the card only sends', async () => {
  const { show } = await memoryCard(table('EVENTS,,serial:go', 'STATE,a.png:udpSend(hello),a.png'));
  const named = (hasSerialPort, reachesLan) =>
    unmetNeeds(show, { hasSerialPort, reachesLan }).map(
      ({ message }) => /settings set (\S+)/.exec(message)[1],
    );
  expect([named(false, false), named(true, false), named(true, true)]).toEqual([
    ['serial.port', 'network.lan'],
    ['network.lan'],
    [],
  ]);
  expect(show.ports.udp.receiverPort).toBeNull();
});
