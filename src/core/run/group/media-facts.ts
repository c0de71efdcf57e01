import { checkFile } from '../../check/check-card';
import type { Card } from '../../load/card';
import { hasMovingPicture, isClip } from '../../media-kinds';
import type { CueReport } from '../../show/program';

/** What a program is told of a file. A still has no length, and a live stream an endless one. */
export interface Facts extends Pick<CueReport, 'film' | 'runMs'> {
  lengthMs: number | undefined;
  isSilent: boolean;
}

const MOST_KNOWN = 2000;

/** Knows how long a card's files are. It answers at once with what it last found, and looks again meanwhile. */
export class MediaFacts {
  /** Null for a file that will not play. */
  private readonly known = new Map<string, Facts | null>();
  private readonly looks = new Map<string, Promise<void>>();

  constructor(
    private readonly card: Card,
    private readonly learnt: () => void,
  ) {}

  get lookingUp(): Promise<void> | undefined {
    const [look] = this.looks.values();
    return look;
  }

  of(file: string): Facts | null | undefined {
    return this.known.get(file);
  }

  look(file: string): void {
    if (this.looks.has(file)) return;
    if (this.known.size > MOST_KNOWN) this.known.clear();
    this.looks.set(
      file,
      this.find(file).then((facts) => {
        this.looks.delete(file);
        this.learn(file, facts);
      }),
    );
  }

  private async find(file: string): Promise<Facts | null> {
    const { media, subtitles } = await checkFile(this.card, file);
    if (!media) return null;
    if (!isClip(media))
      return { lengthMs: undefined, isSilent: true, runMs: media.kind === 'still' ? media.runMs : undefined };
    const { durationMs } = media;
    const exactMs = this.card.media.exactLengthOf(file, () => this.look(file));
    return {
      lengthMs: Math.max(1, exactMs ?? durationMs),
      isSilent: hasMovingPicture(media) && media.isSilent === true,
      film: hasMovingPicture(media)
        ? { durationMs, hasSubtitles: subtitles.length > 0 || media.hasSubtitles === true }
        : undefined,
    };
  }

  private learn(file: string, facts: Facts | null): void {
    const isNews = !this.known.has(file) || JSON.stringify(facts) !== JSON.stringify(this.known.get(file));
    this.known.set(file, facts);
    if (isNews) this.learnt();
  }
}
