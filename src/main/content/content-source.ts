import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import type { Clock } from '../../core/clock';
import { causeOf } from '../../core/problem';
import { isFolderName } from '../settings/network-settings';
import { fetchAddress, NotThere } from '../streams/fetch-address';
import { guardedBody } from '../streams/guarded-body';
import { proxyAgentFor, type SystemProxy } from '../streams/proxy';
import { errorCode, plainCause } from '../system/system-errors';
import { ContentFault, LARGEST_MANIFEST_BYTES, MANIFEST } from './signed-revision';

const ANSWER_PATIENCE_MS = 15_000;
/** A server that sends less is given up, and what it has sent is kept for the next try. */
const SLOWEST = { bytes: 15_000, ms: 15_000 };

/** It has sent more than it may. */
export class TooLong extends Error {}

interface Opened {
  /** A server may ignore the wish to leave out the beginning. */
  start: number;
  blocks: AsyncIterable<Uint8Array>;
}

const unreachable = (thrown: unknown): ContentFault =>
  new ContentFault(
    'content-unreachable',
    `${causeOf(thrown)}. Check the address, the server and the network`,
  );

/** The player's side of a web folder, on a server or on a disk. */
export class ContentSource {
  constructor(
    private readonly address: string,
    private readonly clock: Pick<Clock, 'now'>,
    private readonly askSystem?: SystemProxy,
  ) {}

  /** Throws `NotThere`, or `ContentFault`. */
  async readText(path: string, signal: AbortSignal): Promise<string> {
    const blocks: Uint8Array[] = [];
    try {
      for await (const block of (await this.open(path, 0, LARGEST_MANIFEST_BYTES, signal)).blocks)
        blocks.push(block);
    } catch (thrown) {
      throw thrown instanceof TooLong ? unreachable(`its ${path} has no end`) : thrown;
    }
    return Buffer.concat(blocks).toString();
  }

  /** It and its blocks throw `NotThere`, `TooLong` past `end`, or `ContentFault`. */
  async open(path: string, start: number, end: number, signal: AbortSignal): Promise<Opened> {
    const opened = isFolderName(this.address)
      ? { start, blocks: createReadStream(join(this.address, path), { start, signal }) }
      : await this.fetch(path, start, signal).catch((thrown: unknown) => {
          throw thrown instanceof NotThere ? thrown : unreachable(thrown);
        });
    return { start: opened.start, blocks: this.guarded(opened.blocks, end - opened.start, signal) };
  }

  private async fetch(path: string, start: number, signal: AbortSignal): Promise<Opened> {
    // The query stays, as it may hold a bucket's token.
    const url = new URL(this.address);
    url.pathname = `${url.pathname.replace(`/${MANIFEST}`, '').replace(/\/$/, '')}/${path}`;
    const { response } = await fetchAddress(url.href, {
      ...{ signal, reachesLan: true, patienceMs: ANSWER_PATIENCE_MS },
      range: start ? `bytes=${start}-` : null,
      headers: path === MANIFEST ? { 'Cache-Control': 'no-cache' } : {},
      agentFor: (one) => proxyAgentFor(one, this.askSystem),
    });
    const blocks = guardedBody(response, Infinity) as unknown as AsyncIterable<Uint8Array>;
    return { start: response.status === 206 ? start : 0, blocks };
  }

  private async *guarded(blocks: Opened['blocks'], most: number, signal: AbortSignal): Opened['blocks'] {
    let [bytes, mark] = [0, { bytes: 0, ms: this.clock.now() }];
    try {
      for await (const block of blocks) {
        signal.throwIfAborted();
        if ((bytes += block.length) > most) throw new TooLong();
        yield block;
        if (bytes - mark.bytes >= SLOWEST.bytes) mark = { bytes, ms: this.clock.now() };
        else if (this.clock.now() - mark.ms > SLOWEST.ms) throw new Error('the server sends too slowly');
      }
    } catch (thrown) {
      if (thrown instanceof TooLong) throw thrown;
      if (errorCode(thrown) === 'ENOENT') throw new NotThere(`it is not in ${this.address}`);
      throw unreachable(errorCode(thrown) === 'ECONNRESET' ? 'the server broke off' : plainCause(thrown));
    }
  }
}
