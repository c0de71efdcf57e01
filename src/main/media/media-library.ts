import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { leavesCard, unreadable } from '../../core/card/card-files';
import { extensionOf, isStream } from '../../core/card/names';
import type { CardMedia, Inspection, Media } from '../../core/media';
import { problemAt, quote, warning, wholeFile, type Finding } from '../../core/problem';
import { OutsideCard, type DiskVolume } from '../drives/disk-volume';
import { StreamReader } from '../streams/stream-reader';
import { Streams, type StreamOptions } from '../streams/streams';
import type { Body } from '../system/body';
import { plainCause } from '../system/system-errors';
import { ClipFile } from './clip-file';
import { examine, type ExaminedMedia } from './examine';
import { Failures } from './failures';
import type { MediaEngine } from './media-engine';
import { measureSeconds, type Probe } from './probe';
import { displaySizeOf, hasSurround, isAc3, rotationOf } from './recipes';

export interface MediaLibraryOptions extends StreamOptions {
  /** Reads each clip through to learn its length. Only a simulation needs that. */
  exactLengths?: boolean;
}

interface Known extends Inspection {
  /** Absent if the file will not play. */
  served?: ClipFile | { mime: string };
}

interface Entry {
  /** Size and time of change, which tell when to look again. */
  stamp: string;
  known: Promise<Known>;
  expiresMs: number;
}

const LOOK_AGAIN_MS = 60_000;
const GONE = 'it can no longer be read';

/** The media of one card: what each file is, and its bytes under an id that tells the stage nothing. */
export class MediaLibrary implements CardMedia {
  private readonly entries = new Map<string, Entry>();
  private readonly idOfFile = new Map<string, string>();
  private readonly fileOfId = new Map<string, string>();
  private readonly fonts = new Set<string>();
  private readonly clips = new Map<string, ClipFile>();
  private failures = new Failures();
  private readonly closing = new AbortController();
  private streams: Streams;
  private holders = 1;

  constructor(
    private readonly volume: DiskVolume,
    private readonly engine: MediaEngine,
    private readonly options: MediaLibraryOptions = {},
  ) {
    setMaxListeners(0, this.closed);
    this.streams = this.newStreams();
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  async inspect(file: string): Promise<Inspection> {
    const resting = this.failures.whyResting(file);
    if (resting) return { media: null, findings: [resting] };
    if (isStream(file)) return this.streams.inspect(file);
    const { media, findings } = await this.know(file);
    return { media, findings };
  }

  async isAtHand(file: string): Promise<boolean> {
    if (isStream(file)) return this.streams.isAtHand(file);
    const { served } = await this.know(file);
    if (!(served instanceof ClipFile)) return served !== undefined;
    const job = await served.job().catch(() => undefined);
    return job !== undefined && (await this.engine.converter.cache.find(job.key, this.closed)) !== undefined;
  }

  fontId(file: string): string {
    this.fonts.add(file);
    return this.idFor(file);
  }

  reportFailure(file: string, reason: string): Finding {
    const skipped = this.failures.whySkipped(file);
    if (skipped) return skipped;
    if (isStream(file)) return this.streams.reportFailure(file, reason);
    const clip = this.clips.get(file);
    const cause = clip?.failure ?? reason;
    if (clip?.discardResult()) {
      return warning(
        'needs-converting',
        `${quote(file)} did not play as it is (${cause}). It is converted from now on.`,
      );
    }
    return this.failures.didNotPlay(file, cause);
  }

  /** Undefined for an id that is not one of this card's files. */
  skipCrashing(id: string): { file: string; finding: Finding } | undefined {
    const file = this.fileOf(id);
    return file === undefined ? undefined : { file, finding: this.failures.crashesStage(file) };
  }

  isSkipped(id: string): boolean {
    return this.failures.whySkipped(this.fileOf(id) ?? '') !== undefined;
  }

  /** Undefined for an id that this card never gave out. */
  async open(id: string, range: string | null = null): Promise<Body | undefined> {
    const file = this.fileOfId.get(id);
    if (file === undefined) return this.streams.open(id, range);
    if (this.fonts.has(file))
      return { mime: `font/${extensionOf(file)}`, path: await this.volume.locate(file) };
    const { served } = await this.know(file);
    if (!served) {
      this.clips.get(file)?.couldNotBeRead(GONE);
      throw new Error(GONE);
    }
    if (served instanceof ClipFile) return this.engine.converter.open(await served.job());
    return { mime: served.mime, path: await this.volume.locate(file) };
  }

  probeOf(id: string): Probe | undefined {
    return this.clips.get(this.fileOfId.get(id) ?? '')?.probe;
  }

  /** Converts a file into the cache, if it needs that. Gives why it could not be converted, if so. */
  async prepare(file: string): Promise<'ready' | 'not stored' | Finding> {
    if (isStream(file)) return 'ready';
    const { served } = await this.know(file);
    if (!(served instanceof ClipFile)) return 'ready';
    try {
      served.failure = undefined;
      if (await this.engine.converter.store(await served.job())) return 'ready';
    } catch (thrown) {
      served.failure = plainCause(thrown);
    }
    if (served.failure === undefined) return 'not stored';
    const finding = this.reportFailure(file, served.failure);
    return finding.severity === 'error' ? finding : this.prepare(file);
  }

  /** It stays open until this holder has called `close` too. */
  hold(): void {
    this.holders++;
  }

  /** When its last holder closes it, its conversions end and its pins in the cache are given up. */
  close(): void {
    if (--this.holders <= 0) this.closing.abort();
  }

  /** The card's media have been changed, so all that has failed gets another try. */
  forgetFailures(): void {
    [this.failures, this.streams] = [new Failures(), this.newStreams()];
  }

  private fileOf(id: string): string | undefined {
    return this.fileOfId.get(id) ?? this.streams.streamOf(id);
  }

  private newStreams(): Streams {
    const reader = new StreamReader(this.volume, () => this.engine.settings()['network.lan'], this.closed);
    return new Streams(reader, this.options);
  }

  private async know(file: string): Promise<Known> {
    try {
      const path = await this.volume.locate(file);
      const found = await this.volume.disk.stat(path);
      if (!found.isFile()) throw new Error('it is not an ordinary file');
      const stamp = `${found.size} ${found.mtimeMs}`;
      let entry = this.entries.get(file);
      if (entry?.stamp !== stamp || performance.now() > entry.expiresMs) {
        entry = {
          stamp,
          known: this.learn(file, path, found.size),
          expiresMs: performance.now() + LOOK_AGAIN_MS,
        };
        this.entries.set(file, entry);
      }
      const known = await entry.known;
      if (known.media) entry.expiresMs = Infinity;
      return known;
    } catch (thrown) {
      const finding = thrown instanceof OutsideCard ? leavesCard(file) : unreadable(file, plainCause(thrown));
      return { media: null, findings: [finding] };
    }
  }

  private async learn(file: string, path: string, bytes: number): Promise<Known> {
    const { source, findings } = await examine(file, path, this.engine.tools, this.volume.disk);
    if (!source) return { media: null, findings };
    const media = await this.describe(source, this.idFor(file));
    if (source.via === 'still') return { media, findings, served: source };
    const damaged = (complaint: string): void => {
      if (findings.some(({ code }) => code === 'cut-off')) return;
      const message = `part of this file is damaged (${complaint}). It plays, perhaps with a flaw. Copy or export it again.`;
      this.engine.report(problemAt(wholeFile(file), warning('damaged', message)));
    };
    const served = new ClipFile(source.probe, bytes, this.engine, { signal: this.closed, damaged });
    this.clips.set(file, served);
    return { media, findings, served };
  }

  private async describe(source: ExaminedMedia, id: string): Promise<Media> {
    if (source.via === 'still') return { kind: 'still', id, animated: source.animated, size: source.size };
    const { probe } = source;
    if (source.kind === 'still' && probe.video)
      return { kind: 'still', id, animated: false, size: displaySizeOf(probe.video) };
    const seconds = this.options.exactLengths
      ? await measureSeconds(await this.engine.tools.ffprobe(), probe)
      : probe.seconds;
    const clip = { id, durationMs: seconds * 1000, hasSurround: hasSurround(probe), isAc3: isAc3(probe) };
    if (!probe.video) return { kind: 'audio', ...clip };
    return {
      kind: 'video',
      ...clip,
      size: displaySizeOf(probe.video),
      rotation: rotationOf(probe.video),
    };
  }

  private idFor(file: string): string {
    const id = this.idOfFile.get(file) ?? randomUUID();
    this.idOfFile.set(file, id);
    this.fileOfId.set(id, file);
    return id;
  }
}
