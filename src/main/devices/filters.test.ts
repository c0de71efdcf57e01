import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eloPacket } from '../../../e2e/rig/cable.js';
import { PressFinder } from '../settings/board-table';
import { FirmataReader } from './boards/firmata-messages';
import { Debouncer } from './drivers/debouncer';
import { RateLimit } from './drivers/rate-limit';
import { EloPackets } from './serial/elo-packets';
import { LineReader } from './serial/line-reader';

describe('debouncing', () => {
  /** The line changes at each of these times, going down first. */
  function pressesAt(...edges) {
    let now;
    const debouncer = new Debouncer(
      () => 30,
      () => now,
    );
    return edges.filter((at, index) => ((now = at), debouncer.isPress('a', index % 2 === 0)));
  }

  it('fires at the first edge, and not for a bounce on pressing or on letting go', () => {
    expect(pressesAt(0, 1, 3, 500, 502, 504, 600, 601, 602)).toEqual([0, 600]);
  });

  it('fires once for a line that chatters for a minute', () => {
    expect(pressesAt(...Array.from({ length: 6000 }, (_, edge) => edge * 10))).toEqual([0]);
  });
});

describe('the flood gate', () => {
  it('thins a flood to one a second, lets other messages by, and opens again after', () => {
    let now = 0;
    const gate = new RateLimit(() => now);
    const second = (count) => {
      const admitted = { flood: 0, other: 0 };
      const start = now;
      for (let sent = 0; sent < count; sent++) {
        now = start + (1000 * sent) / count;
        admitted.flood += gate.admits(sent % 2 ? 'GO\n' : 'go');
        if (sent % (count / 10) === 0) admitted.other += gate.admits('stop');
      }
      now = start + 1000;
      return Object.values(admitted);
    };
    expect([100, 10_000, 10_000, 10, 10].map(second)).toEqual([
      [100, 10],
      [120, 10],
      [1, 10],
      [1, 10],
      [10, 10],
    ]);
  });
});

/** Feeds the bytes in pieces, cut anywhere. */
function inAnyPieces(bytes, make, expected) {
  const cuts = fc.array(fc.nat(bytes.length)).map((some) => [0, ...some.sort((a, b) => a - b), bytes.length]);
  const property = fc.property(cuts, (at) => {
    const parser = make();
    const found = at
      .slice(1)
      .flatMap((to, index) => [...parser.push(Buffer.from(bytes.slice(at[index], to)))]);
    expect(found).toEqual(expected);
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
}

it('finds first contacts among Elo packets, noise and bad checksums', () => {
  const example = [0x55, 0x54, 0x01, 0x00, 0x08, 0x00, 0x04, 0xff, 0x00, 0x5f];
  const acknowledge = [0x55, 0x41, 0x31, 0x30, 0x30, 0x30, 0, 0, 0, 0x01];
  const bytes = [
    ...[0x55, 0x55, 7, ...example],
    ...[...eloPacket(1, 1, 0x02), ...eloPacket(1, 1, 0x04), ...acknowledge],
    ...[...example.slice(0, 9), 0x00, ...example.slice(0, 4)],
    ...eloPacket(0x555, 4000, 0x81),
  ];
  inAnyPieces(bytes, () => new EloPackets(), [
    { x: 2048, y: 1024 },
    { x: 0x555, y: 4000 },
  ]);
});

it('reads Firmata, and passes over what it has no use for', () => {
  const bytes = [
    0x12, 0xf9, 2, 5, 0xf0, 0x79, 2, 5, 0x53, 0, 0xf7, 0xe0, 1, 2, 0x90, 3, 0x91, 0x04, 0x01, 9, 9,
  ];
  inAnyPieces(bytes, () => new FirmataReader(), [
    { type: 'version', major: 2, minor: 5 },
    { type: 'port', port: 1, levels: 0x84 },
  ]);
});

it("finds a table's presses, the longer first", () => {
  const presses = ['0\r', '1\r', '10\r'].map((text) => [...Buffer.from(text)]);
  inAnyPieces([...Buffer.from('x0\r\n10\r9\r1\r')], () => new PressFinder(presses), [0, 2, 1]);
});

it('tells once of an endless line, and reads the line after it', () => {
  const told = [];
  const reader = new LineReader(
    (line) => told.push(line.toString()),
    () => told.push(null),
  );
  for (let piece = 0; piece < 100; piece++) reader.push(Buffer.alloc(65_536, 'x'));
  reader.push(Buffer.from('go\rgo\r'));
  expect(told).toEqual([null, 'go']);
});
