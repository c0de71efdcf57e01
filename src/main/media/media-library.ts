import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { leavesCard, unreadable } from '../../core/card/card-files';
import {
  extensionOf,
  isAddress,
  isStream,
  kindByName,
  splitPart,
  withoutLanguage,
} from '../../core/card/names';
import type { CardMedia, Inspection, StageFailure, Verdict } from '../../core/media';
import { isPage } from '../../core/media-kinds';
import { causeOf, problemAt, quote, warning, wholeFile, type Finding } from '../../core/problem';
import { OutsideCard, type DiskVolume } from '../drives/disk-volume';
import { CardPages, fixForPage, type OpenPage } from '../pages/card-pages';
import { StreamReader } from '../streams/stream-reader';
import { Streams, type StreamOptions } from '../streams/streams';
import type { Body, MediaWish } from '../system/body';
import { plainCause } from '../system/system-errors';
import { ClipFile } from './clip-file';
import { describeMedia } from './describe-media';
import { DrawnPicture, type Drawing } from './drawn-picture';
import { ExactLengths } from './exact-lengths';
import { examine } from './examine';
import { Failures } from './failures';
import { withParts, type Known, type PartMaker } from './file-parts';
import type { MediaEngine } from './media-engine';
import { readOwnSubtitles } from './own-subtitles';
import { measureSeconds, type Probe } from './probe';
import { gistOf } from './tools';

export interface MediaLibraryOptions extends StreamOptions {
  /** Reads each clip through to learn its length. Only a simulation needs that. */
  exactLengths?: boolean;
  /** Of the stick. Its pages' storage is kept under this. */
  name?: string;
}

interface Entry {
  /** Size and time of change, which tell when to look again. */
  stamp: string;
  known: Promise<Known>;
  expiresMs: number;
}

const LOOK_AGAIN_MS = 60_000;
/** For a conversion that breaks off through no fault of its content. */
const QUIET_TRIES = 3;
const GONE = 'it can no longer be read';

/** A file's id ends in a number that changes with the file, so that the stage never takes what it has loaded for the new one. */
const withoutEdition = (id: string): string => id.replace(/_\d+$/, '');

/** The media of one card: what each file is, and its bytes under an id that tells the stage nothing. */
export class MediaLibrary implements CardMedia {
  private readonly entries = new Map<string, Entry>();
  private readonly idOfFile = new Map<string, string>();
  private readonly fileOfId = new Map<string, string>();
  private readonly fonts = new Set<string>();
  private readonly clips = new Map<string, ClipFile>();
  private readonly pictures = new Map<string, DrawnPicture>();
  private failures = new Failures();
  private readonly closing = new AbortController();
  private streams: Streams;
  private readonly pages: CardPages;
  private readonly lengths: ExactLengths;
  private holders = 1;
  private editions = 0;

  constructor(
    private readonly volume: DiskVolume,
    private readonly engine: MediaEngine,
    private readonly options: MediaLibraryOptions = {},
  ) {
    setMaxListeners(0, this.closed);
    this.streams = this.newStreams();
    this.lengths = new ExactLengths(engine.tools, this.closed);
    this.pages = new CardPages(volume, {
      ...options,
      signal: this.closed,
      reachesLan: () => engine.settings()['network.lan'],
      report: (problem) => engine.report(problem),
    });
  }

  get closed(): AbortSignal {
    return this.closing.signal;
  }

  async inspect(file: string): Promise<Inspection> {
    const ofPage = this.isPage(file) ? await this.pages.inspect(file, this.idFor(file)) : undefined;
    const { media, findings } =
      ofPage ?? (await (this.isStream(file) ? this.streams.inspect(file) : this.know(file)));
    const resting = media && this.failures.whyResting(withoutLanguage(file));
    return resting ? { media: null, findings: [resting] } : { media, findings };
  }

  async isAtHand(file: string): Promise<boolean> {
    // What a server sends would be out of date by the time that it was called for.
    if (this.isStream(file) || this.isPage(file)) return !isAddress(file);
    const { served } = await this.know(file);
    if (!served || 'mime' in served) return served !== undefined;
    const job = await served.job().catch(() => undefined);
    return job !== undefined && (await this.engine.converter.cache.find(job.key, this.closed)) !== undefined;
  }

  exactLengthOf(file: string, measured: () => void): number | undefined {
    const probe = this.options.exactLengths ? undefined : this.clipOf(file)?.probe;
    return probe && this.lengths.of(probe, measured);
  }

  fontId(file: string): string {
    this.fonts.add(file);
    return this.idFor(file);
  }

  reportFailure(name: string, { cause, reason }: StageFailure): Verdict {
    const [{ failures }, file] = [this, withoutLanguage(name)];
    const skipped = failures.whySkipped(file);
    if (skipped) return { finding: skipped, goesOn: false };
    if (this.isStream(file)) return { finding: this.streams.reportFailure(file, reason), goesOn: false };
    if (this.isPage(file))
      return { finding: failures.didNotPlay(file, reason, fixForPage(file)), goesOn: false };
    const clip = this.clipOf(name);
    const made = clip ?? this.pictures.get(file);
    const own = made?.failure;
    if (made) made.failure = undefined;
    const why = own?.cause ?? reason;
    const isOfContent = own?.isOfContent ?? (cause === 'decoder' && (clip?.wasRefused() ?? true));
    if (isOfContent && clip?.convertFromNowOn()) {
      const message = `${quote(file)} did not play as it is (${why}). It is converted from now on.`;
      return { finding: warning('needs-converting', message), goesOn: true };
    }
    // Waiting for it as long again would freeze the screen.
    if (!isOfContent && cause !== 'starved' && failures.mayHavePassed(file)) return { why, goesOn: true };
    return { finding: failures.didNotPlay(file, why), goesOn: false };
  }

  playedThrough(file: string): void {
    this.failures.forget(withoutLanguage(file));
    this.clipOf(file)?.playedThrough();
  }

  /** Undefined for an id that is not one of this card's files. */
  skipCrashing(id: string): { file: string; finding: Finding } | undefined {
    const file = this.fileOf(id);
    return file === undefined
      ? undefined
      : { file, finding: this.failures.crashesStage(withoutLanguage(file)) };
  }

  isSkipped(id: string): boolean {
    return this.failures.whySkipped(withoutLanguage(this.fileOf(id) ?? '')) !== undefined;
  }

  /** Undefined for an id that this card never gave out. */
  async open(id: string, { range = null, from, wantsSubtitles }: MediaWish = {}): Promise<Body | undefined> {
    const file = this.fileOfId.get(withoutEdition(id));
    if (file === undefined) return this.streams.open(id, range);
    if (this.isPage(file)) return undefined;
    if (this.fonts.has(file))
      return { mime: `font/${extensionOf(file)}`, path: await this.volume.locate(file) };
    const { served } = await this.know(file);
    if (!served) {
      this.clips.get(file)?.couldNotBeRead(GONE);
      throw new Error(GONE);
    }
    if (served instanceof ClipFile && wantsSubtitles) return this.openSubtitles(file, served.probe);
    if (!('mime' in served)) return served.open(from);
    return { mime: served.mime, path: await this.volume.locate(file) };
  }

  /** Undefined for an id that this card never gave out. */
  fileOf(id: string): string | undefined {
    return this.fileOfId.get(withoutEdition(id)) ?? this.streams.streamOf(id);
  }

  /** `allowed` are the origins that the card lets its pages go to. */
  pageOf(id: string, allowed: Iterable<string>): OpenPage | undefined {
    const file = this.fileOf(id);
    return file !== undefined && this.isPage(file) ? this.pages.open(file, allowed) : undefined;
  }

  probeOf(id: string): Probe | undefined {
    return this.clips.get(this.fileOf(id) ?? '')?.probe;
  }

  /** Converts a file into the cache, if it needs that. Gives why it could not be converted, if so. */
  async prepare(file: string, tries = 1): Promise<'ready' | 'not stored' | Finding> {
    if (this.isStream(file) || this.isPage(file)) return 'ready';
    const { served } = await this.know(file);
    if (!served || 'mime' in served) return 'ready';
    const before = served.failure;
    let stored = false;
    try {
      stored = await this.engine.converter.store(await served.job());
    } catch (thrown) {
      served.couldNotBeRead(plainCause(thrown));
    }
    const { failure } = served;
    if (stored || !failure || failure === before) return stored ? 'ready' : 'not stored';
    if (!failure.isOfContent && tries < QUIET_TRIES) return this.prepare(file, tries + 1);
    const verdict = this.reportFailure(file, { cause: 'transfer', reason: '' });
    const finding = 'finding' in verdict ? verdict.finding : undefined;
    if (finding && !verdict.goesOn) return finding;
    if (finding) this.engine.report(problemAt(wholeFile(file), finding));
    return this.prepare(file, tries);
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

  /** An address is taken for a page's, unless its name or its server has said that it is a stream's. */
  private isPage(file: string): boolean {
    return isPage({ kind: kindByName(file) }) && !this.pages.isStream(file);
  }

  private isStream(file: string): boolean {
    return isStream(file) || this.pages.isStream(file);
  }

  private clipOf(name: string): ClipFile | undefined {
    return this.clips.get(name) ?? this.clips.get(withoutLanguage(name));
  }

  private newStreams(): Streams {
    const reader = new StreamReader(this.volume, () => this.engine.settings()['network.lan'], this.closed);
    return new Streams(reader, this.options);
  }

  private async openSubtitles(file: string, probe: Probe): Promise<Body> {
    const subtitles = await readOwnSubtitles(probe, this.engine, this.closed).catch((thrown: unknown) => {
      const message = `its own subtitles cannot be read (${gistOf(causeOf(thrown), probe.input.path)}). Put them beside it as an .srt file.`;
      if (!this.closed.aborted)
        this.engine.report(problemAt(wholeFile(file), warning('bad-subtitle', message)));
      return [];
    });
    return { mime: 'application/json', bytes: Buffer.from(JSON.stringify(subtitles)) };
  }

  private async know(name: string): Promise<Known> {
    const { file, language } = splitPart(name);
    const whole = await this.knowWhole(file);
    if (file === name || !whole.media) return whole;
    return whole.partOf?.(name) ?? (language ? whole : { media: null, findings: [] });
  }

  private async knowWhole(file: string): Promise<Known> {
    try {
      const path = await this.volume.locate(file);
      const found = await this.volume.disk.stat(path);
      if (!found.isFile()) throw new Error('it is not an ordinary file');
      const stamp = `${found.size} ${found.mtimeMs} ${this.volume.editionOf(file)}`;
      let entry = this.entries.get(file);
      if (entry && entry.stamp !== stamp) this.failures.forget(file);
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
    const { engine, options } = this;
    const { source, findings } = await examine(file, path, engine, this.volume.disk);
    if (!source) return { media: null, findings };
    const isMeasured = options.exactLengths && source.via === 'ffmpeg';
    const seconds = isMeasured ? await measureSeconds(await engine.tools.ffprobe(), source.probe) : undefined;
    const media = describeMedia(source, this.newIdFor(file), seconds);
    if (source.via === 'still') return { media, findings, served: source };
    const damaged = (complaint: string): void => {
      if (findings.some(({ code }) => code === 'cut-off')) return;
      const message = `part of this file is damaged (${complaint}). It plays, perhaps with a flaw. Copy or export it again.`;
      engine.report(problemAt(wholeFile(file), warning('damaged', message)));
    };
    const maker: PartMaker = {
      newId: (name) => this.newIdFor(name),
      draw: (name, drawing) => this.draw(name, drawing),
      clip: (name, probe) => {
        const clip = new ClipFile(probe, bytes, engine, { signal: this.closed, damaged });
        this.clips.set(name, clip);
        return clip;
      },
    };
    const served =
      source.via === 'decoder'
        ? this.draw(file, { format: source.format, path, page: 1 })
        : maker.clip(file, source.probe);
    return withParts({ media, findings, served }, source, path, maker);
  }

  private draw(name: string, drawing: Drawing): DrawnPicture {
    const picture = new DrawnPicture(drawing, this.engine, this.closed);
    this.pictures.set(name, picture);
    return picture;
  }

  private newIdFor(file: string): string {
    return `${this.idFor(file)}_${++this.editions}`;
  }

  private idFor(file: string): string {
    const id = this.idOfFile.get(file) ?? randomUUID();
    this.idOfFile.set(file, id);
    this.fileOfId.set(id, file);
    return id;
  }
}
