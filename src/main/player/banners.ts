import type { Banner } from '../../core/stage/operator';
import type { StageConnection } from './stage-connection';

const ANNOUNCED_MS = 8000;

/** The strip that tells whoever stands at the screen of a copy or an update. */
export class Banners {
  private shown: Banner | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly stage: Pick<StageConnection, 'send'>) {}

  /** It goes by itself. */
  announce(text: string): void {
    this.show({ text });
    this.timer = setTimeout(() => this.show(null), ANNOUNCED_MS).unref();
  }

  showProgress(text: string, share: number): void {
    const progress = Math.min(1, Math.floor(share * 200) / 200);
    if (text !== this.shown?.text || progress !== this.shown.progress) this.show({ text, progress });
  }

  private show(banner: Banner | null): void {
    clearTimeout(this.timer);
    this.shown = banner;
    this.stage.send({ type: 'banner', banner });
  }
}
