import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SegmentReader } from './segment-reader';

function box(type, length) {
  const bytes = Buffer.alloc(8 + length, length);
  bytes.writeUInt32BE(bytes.length);
  bytes.write(type, 4);
  return bytes;
}

it('gives the same segments however the stream is cut', () => {
  const fragment = (length) => Buffer.concat([box('moof', 9), box('mdat', length)]);
  const segments = [Buffer.concat([box('ftyp', 4), box('moov', 30)]), fragment(0), fragment(200)];
  const stream = Buffer.concat([...segments, box('mfra', 5)]);
  const property = fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
    const reader = new SegmentReader();
    const taken = [];
    const edges = [0, ...cuts.toSorted((a, b) => a - b), stream.length];
    edges.slice(1).forEach((edge, index) => {
      reader.push(stream.subarray(edges[index], edge));
      for (let segment = reader.take(); segment; segment = reader.take()) taken.push(Buffer.from(segment));
    });
    expect(taken).toEqual(segments);
  });
  fc.assert(property, { seed: 2008 });
});

it('refuses a stream that is not boxes', () => {
  const reader = new SegmentReader();
  reader.push(Buffer.alloc(16));
  expect(() => reader.take()).toThrow('garbled');
});
