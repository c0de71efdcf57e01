import { isPlayable } from '../../core/check/check-card';
import { inFolder } from '../../core/check/compare-screens';
import { withoutRepeatedProblems, type Log } from '../../core/events';
import { scratchCard } from '../../core/load/scratch-card';
import type { MediaEngine } from '../media/media-engine';
import { openCard } from '../media/open-card';
import { Playback } from '../player/playback';
import type { Screen } from '../player/screen';
import { loadingOnThread } from '../scripts/script-thread';
import type { Preview } from './preview';

/** The other folders of a card for several screens. They play beside the preview, and follow it. */
export class OtherPreviews {
  readonly screens = new Map<number, Screen>();
  private readonly playbacks = new Map<number, Playback>();

  constructor(
    private readonly root: string,
    numbers: number[],
    preview: Preview,
    private readonly engine: MediaEngine,
    private readonly log: Log,
  ) {
    for (const number of numbers) {
      const screen = preview.newScreen(this.screens.size + 1);
      this.screens.set(number, screen);
      this.playbacks.set(number, new Playback(screen, preview.hosts, { use: () => undefined }));
      screen.newStages.add(() => void this.load(number));
    }
  }

  async reload(): Promise<void> {
    for (const number of this.screens.keys()) await this.load(number);
  }

  close(): void {
    for (const screen of this.screens.values()) screen.close();
    this.screens.clear();
  }

  private async load(screen: number): Promise<void> {
    const { engine } = this;
    const card = await openCard(this.root, engine, { screen, scripts: loadingOnThread(engine.settings()) });
    const log = withoutRepeatedProblems(
      (event) => event.type === 'problem' && this.log({ type: 'problem', ...inFolder(event, card) }),
    );
    const [plays, playback] = [await isPlayable(card), this.playbacks.get(screen)];
    for (const problem of card.problems) log({ type: 'problem', ...problem });
    // All that a preview writes stays in memory.
    if (plays && this.screens.get(screen)?.stage.isThere) playback?.play(card, log, true, scratchCard(card));
    else playback?.clear({ notice: { title: 'Nothing to play', lines: [] } });
    card.media.close();
  }
}
