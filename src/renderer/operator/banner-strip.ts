import type { Banner } from '../../core/stage/operator';
import { element } from '../page/elements';
import type { Display } from '../pictures/display';

/** Shows the player's word on a copy or an update, over whatever plays. */
export class BannerStrip {
  private readonly text = element('p', '');
  private readonly bar = element('progress', '');
  private readonly root = element('div', 'banner', element('div', '', this.text, this.bar));

  constructor(private readonly display: Display) {}

  show(banner: Banner | null): void {
    if (!banner) {
      this.root.remove();
      return;
    }
    this.text.textContent = banner.text;
    this.bar.hidden = banner.progress === undefined;
    this.bar.value = banner.progress ?? 0;
    if (!this.root.isConnected) this.display.appendToScreen(this.root);
  }
}
