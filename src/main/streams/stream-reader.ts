import { CardFiles } from '../../core/card/card-files';
import { isAddress } from '../../core/card/names';
import { decodeLines } from '../../core/card/text';
import { describeBytes, LIMITS } from '../../core/limits';
import { quote } from '../../core/problem';
import { findBeside } from '../../core/stream/card-addresses';
import { isManifest } from '../../core/stream/manifest';
import type { DiskVolume } from '../drives/disk-volume';
import type { Body } from '../system/body';
import { admit, fetchAddress, NotThere } from './fetch-address';
import { guardedBody } from './guarded-body';

/** An address, with the playlist that holds it: a file of the card or a server's address. Empty for the card's own. */
export interface Reference {
  from: string;
  address: string;
}

export interface StreamPlaylist {
  /** What the addresses in it are relative to. */
  from: string;
  lines: string[];
}

const BYTES = 'application/octet-stream';

/** A server's playlist can name nothing on the card. */
export const isRemote = ({ from, address }: Reference): boolean => isAddress(from) || isAddress(address);
const isInline = ({ address }: Reference): boolean => /^data:[^,]*;base64,/i.test(address);

/** Reads the playlists and parts of streams, under the card's path rules and `network.lan`. */
export class StreamReader {
  private files: CardFiles;

  constructor(
    private readonly volume: DiskVolume,
    private readonly reachesLan: () => boolean,
    private readonly signal: AbortSignal,
  ) {
    this.files = new CardFiles(volume);
  }

  /** Throws if it may not be read, or is missing from the card. Asks no server. */
  async verify(reference: Reference): Promise<void> {
    if (isInline(reference)) return;
    await (isRemote(reference) ? this.urlOf(reference) : this.fileOf(reference));
  }

  async playlist(reference: Reference): Promise<StreamPlaylist> {
    const { from, lines } = await (isRemote(reference) ? this.download(reference) : this.read(reference));
    if (!lines || !isManifest(lines))
      throw new Error(`${reference.from ? quote(reference.address) : 'it'} is not an HLS playlist`);
    return { from, lines };
  }

  /** A segment, key or init section. `failed` hears of a transfer that breaks off. */
  async part(reference: Reference, range: string | null, failed: (thrown: unknown) => void): Promise<Body> {
    if (isInline(reference))
      return { mime: BYTES, bytes: Buffer.from(reference.address.replace(/^[^,]*,/, ''), 'base64') };
    if (isRemote(reference)) {
      const { response } = await this.fetch(reference, range);
      const contentRange = response.headers.get('Content-Range');
      return { mime: BYTES, stream: guardedBody(response, LIMITS.streamPartBytes, failed), contentRange };
    }
    const file = await this.fileOf(reference);
    if (!range && (await this.volume.size(file)) > LIMITS.streamPartBytes)
      throw new Error(`${quote(file)} is over the limit of ${describeBytes(LIMITS.streamPartBytes)}`);
    return { mime: BYTES, path: await this.volume.locate(file) };
  }

  private urlOf({ from, address }: Reference): Promise<URL> {
    return Promise.resolve(admit(address, this.reachesLan(), isAddress(from) ? new URL(from) : undefined));
  }

  private async fetch(reference: Reference, range?: string | null): ReturnType<typeof fetchAddress> {
    const { href } = await this.urlOf(reference);
    return fetchAddress(href, { reachesLan: this.reachesLan(), range, signal: this.signal });
  }

  private async download(reference: Reference): Promise<{ from: string; lines: string[] | null }> {
    const { url, response } = await this.fetch(reference);
    const bytes = await new Response(guardedBody(response, LIMITS.textFileBytes)).arrayBuffer();
    return { from: url.href, lines: decodeLines(new Uint8Array(bytes)) };
  }

  private async read(reference: Reference): Promise<StreamPlaylist> {
    const file = await this.fileOf(reference);
    const lines = await this.files.lines(file);
    if (!Array.isArray(lines)) throw new Error(lines.message.replace(/\. .*/, ''));
    return { from: file, lines };
  }

  private async fileOf({ from, address }: Reference): Promise<string> {
    if (!from) return address;
    let lookup = await findBeside(from, address, this.files);
    // Folders are listed once, and something may be writing a live stream into this one.
    if (lookup.found === 'nothing')
      lookup = await findBeside(from, address, (this.files = new CardFiles(this.volume)));
    if (lookup.found === 'file') return lookup.file;
    const fault = lookup.found === 'outside' ? 'leads outside the card' : 'is not on the card';
    throw new NotThere(`${quote(address)}, which ${quote(from)} names, ${fault}`);
  }
}
