import { createHash } from 'node:crypto';
import { isAddress } from '../../core/card/names';
import type { CardMedia, Inspection, Size } from '../../core/media';
import { error, note, quote, warning, type Finding } from '../../core/problem';
import { readManifest, replaceAddresses } from '../../core/stream/manifest';
import type { Body } from '../system/body';
import { plainCause } from '../system/system-errors';
import { NeedsLan, NotThere } from './fetch-address';
import { Sealer } from './sealer';
import { isRemote, type Reference, type StreamReader } from './stream-reader';

/** `stream` is the file or address that the card names. */
type Sealed = Reference & { stream: string; isPlaylist: boolean };

export interface StreamOptions {
  /** Asks servers whether their streams are there. A player must not: the wait would hold up the next picture. */
  asksServers?: boolean;
  /** Notes a stream whose length is not known, for a simulation. */
  exactLengths?: boolean;
}

/** Until the stage has seen the picture. */
const USUAL_SIZE: Size = { width: 1280, height: 720 };
const PLAYLIST = 'application/vnd.apple.mpegurl';
export const ALLOW_LAN = 'To allow it, run on the player: vitrine settings set network.lan true';

/**
 * hls.js ends a live stream if a segment's address changes, its query apart. Servers put changing tokens in queries and
 * folders, and the id holds them. So the id goes in the query, after a name that is made from the file's name alone.
 */
const lastingNameOf = (address: string): string =>
  createHash('sha1')
    .update(address.replace(/[?#].*/, '').replace(/.*\//, ''))
    .digest('hex')
    .slice(0, 12);

/** The HLS streams of one card. The stage gets every playlist with ids in place of addresses. */
export class Streams implements Pick<CardMedia, 'inspect'> {
  private readonly sealer = new Sealer<Sealed>();
  /** What last went wrong with each, which says more than the stage can. */
  private readonly failures = new Map<string, unknown>();

  constructor(
    private readonly reader: StreamReader,
    private readonly options: StreamOptions,
  ) {}

  async inspect(stream: string): Promise<Inspection> {
    const reference = { from: '', address: stream };
    const findings: Finding[] = [];
    let facts: { seconds: number; size?: Size } = { seconds: Infinity };
    try {
      facts = await this.examine(reference, true);
    } catch (thrown) {
      if (thrown instanceof NeedsLan) return { media: null, findings: [this.explain(stream, thrown)] };
      const finding = error(
        'bad-stream',
        `${quote(stream)} cannot be played: ${plainCause(thrown)}. ${this.fixFor(stream)}`,
      );
      const isServersFault = this.options.asksServers && isAddress(stream);
      if (!isServersFault) return { media: null, findings: [finding] };
      findings.push(warning(finding.code, finding.message));
    }
    if (this.options.exactLengths && facts.seconds === Infinity)
      findings.push(
        note('endless-stream', `${quote(stream)} is live or on a server, so here it is taken never to end.`),
      );
    const id = this.sealer.seal({ ...reference, stream, isPlaylist: true });
    const [durationMs, size] = [facts.seconds * 1000, facts.size ?? USUAL_SIZE];
    return { media: { kind: 'video', id, durationMs, size, rotation: 0, isStream: true }, findings };
  }

  reportFailure(stream: string, reason: string): Finding {
    const failure = this.failures.get(stream) ?? reason;
    this.failures.delete(stream);
    return this.explain(stream, failure);
  }

  streamOf(id: string): string | undefined {
    return this.sealer.open(id)?.stream;
  }

  /** Undefined for an id that it never gave out, and for what is not there. */
  async open(id: string, range: string | null): Promise<Body | undefined> {
    const sealed = this.sealer.open(id);
    if (!sealed) return undefined;
    const { stream } = sealed;
    const failed = (thrown: unknown): void => void this.failures.set(stream, thrown);
    try {
      const body = await (sealed.isPlaylist
        ? this.playlistFor(sealed)
        : this.reader.part(sealed, range, failed));
      if (!sealed.isPlaylist) this.failures.delete(stream);
      return body;
    } catch (thrown) {
      failed(thrown);
      // The stage then hears 404, on which hls.js goes to another variant in place of trying again.
      if (thrown instanceof NotThere) return undefined;
      throw new Error('the stream could not be read', { cause: thrown });
    }
  }

  private async playlistFor(sealed: Sealed): Promise<Body> {
    const { from, lines } = await this.reader.playlist(sealed);
    const served = replaceAddresses(lines, (address, is) => {
      const id = this.sealer.seal({ from, address, stream: sealed.stream, isPlaylist: is !== 'part' });
      return `${lastingNameOf(address)}?id=${id}`;
    });
    return { mime: PLAYLIST, bytes: Buffer.from(`${served.join('\n')}\n`) };
  }

  /** Goes as far as the parts of its first variant. */
  private async examine(
    reference: Reference,
    mayHaveVariants: boolean,
  ): Promise<{ seconds: number; size?: Size }> {
    await this.reader.verify(reference);
    if (isRemote(reference) && !this.options.asksServers) return { seconds: Infinity };
    const { from, lines } = await this.reader.playlist(reference);
    const {
      playlists: [variant],
      parts,
      seconds,
      size,
    } = readManifest(lines);
    if (variant !== undefined) {
      if (!mayHaveVariants) throw new Error('its playlists name only each other');
      return { ...(await this.examine({ from, address: variant }, false)), size };
    }
    if (seconds === 0) throw new Error('it has no segments');
    // A live playlist may name parts that have just been deleted.
    if (seconds < Infinity) for (const address of parts) await this.reader.verify({ from, address });
    return { seconds };
  }

  private explain(stream: string, failure: unknown): Finding {
    const told = `${quote(stream)} could not be played (${plainCause(failure)}).`;
    if (failure instanceof NeedsLan) return error('needs-lan', `${told} ${ALLOW_LAN}`);
    return error('play-failed', `${told} ${this.fixFor(stream)} It is tried again on the next pass.`);
  }

  private fixFor(stream: string): string {
    if (isAddress(stream)) return 'Check the address, the server and the network.';
    return 'Copy the playlist and all its parts onto the card, in the folders that they were made in.';
  }
}
