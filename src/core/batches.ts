/** Joins blocks until each has at least `bytes`. The last may have fewer, or none. */
export async function* inBatches(
  blocks: AsyncIterable<Uint8Array>,
  bytes: number,
): AsyncGenerator<Uint8Array> {
  let [held, length] = [[] as Uint8Array[], 0];
  const take = (): Uint8Array => {
    const joined = new Uint8Array(length);
    held.reduce((at, block) => (joined.set(block, at), at + block.length), 0);
    [held, length] = [[], 0];
    return joined;
  };
  for await (const block of blocks) {
    held.push(block);
    if ((length += block.length) >= bytes) yield take();
  }
  yield take();
}

export async function allOf(blocks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  for await (const all of inBatches(blocks, Infinity)) return all;
  return new Uint8Array();
}
