import { compareNames, isLitter, kindByName, splitPart } from '../../core/card/names';
import { explainOtherKind } from '../../core/card/other-kinds';
import { subtitlesBeside } from '../../core/card/subtitles';
import { usedFiles } from '../../core/check/unused-files';
import type { Card } from '../../core/load/card';
import { hasMovingPicture } from '../../core/media-kinds';
import type { MediaFile } from '../../core/studio/messages';
import type { DiskVolume } from '../drives/disk-volume';
import { contentsOf } from '../keep/stick-contents';

const TELL_EVERY_MS = 1000;

/** What each file of the card is, and whether it is used. */
export class MediaSurvey {
  files: MediaFile[] = [];
  private listed: Omit<MediaFile, 'isUsed'>[] | undefined;
  private readonly inspected = new WeakSet<object>();
  private turn = 0;

  constructor(
    private readonly volume: DiskVolume,
    private readonly changed: () => void,
  ) {}

  /** Files have come or gone. */
  forget(): void {
    this.listed = undefined;
  }

  /** It ends early if another has begun, or `closed` is aborted. */
  async take(card: Card, controls: string[], closed: AbortSignal): Promise<void> {
    const turn = ++this.turn;
    const listed = this.listed ?? (await this.list());
    const used = card.show ? await usedFiles(card) : new Set<string>();
    for (const name of card.show?.uses.keys() ?? [])
      if (hasMovingPicture({ kind: kindByName(splitPart(name).file) }))
        used?.add((await subtitlesBeside(name, card.files)).file ?? name);
    if (turn !== this.turn) return;
    this.listed = listed;
    const media = listed.filter(({ file }) => !controls.includes(file));
    let toldAt = 0;
    const tell = (): void => {
      const files = media.map((one) => {
        const isUsed = used?.has(one.file) ?? null;
        // A ticker's text, or a page's data, is not meant to play.
        return { ...one, isUsed, fault: kindByName(one.file) || isUsed === false ? one.fault : null };
      });
      if (JSON.stringify(files) !== JSON.stringify(this.files)) this.files = files;
      toldAt = Date.now();
      this.changed();
    };
    for (const one of media.filter((entry) => kindByName(entry.file) && !this.inspected.has(entry))) {
      if (Date.now() > toldAt + TELL_EVERY_MS) tell();
      const { media: found, findings } = await card.media.inspect(one.file);
      if (turn !== this.turn || closed.aborted) return;
      one.fault = found ? null : (findings[0]?.message ?? 'it cannot be read.');
      one.size = found && 'size' in found ? found.size : null;
      one.ms = found && 'durationMs' in found && Number.isFinite(found.durationMs) ? found.durationMs : null;
      this.inspected.add(one);
    }
    tell();
  }

  private async list(): Promise<Omit<MediaFile, 'isUsed'>[]> {
    const { files } = await contentsOf(this.volume).catch(() => ({ files: [] }));
    const depthOf = (path: string): number => Number(path.includes('/'));
    return files
      .filter(({ path }) => !path.split('/').some(isLitter))
      .sort((a, b) => depthOf(a.path) - depthOf(b.path) || compareNames(a.path, b.path))
      .map(({ path, bytes }) => ({
        file: path,
        bytes,
        ms: null,
        size: null,
        fault: explainOtherKind(path) ?? null,
      }));
  }
}
