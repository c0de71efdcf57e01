import { expect, it } from 'vitest';
import { writeAt } from './write-at';

it('writes every byte in its place, however few the system takes at a time', async () => {
  const disk = Buffer.from('..........');
  const write = async (bytes, from, length, position) => ({
    bytesWritten: bytes.copy(disk, position, from, from + Math.min(2, length)),
  });
  await writeAt({ write }, 3, Buffer.from('hello'));
  expect(String(disk)).toBe('...hello..');
  await expect(writeAt({ write }, 8, Buffer.from('more'))).rejects.toThrow('takes no more');
});
