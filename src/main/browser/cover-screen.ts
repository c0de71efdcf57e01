import { setTimeout as sleep } from 'node:timers/promises';
import { askStage, findStage, type Ask } from './devtools';

const LOOKS = 50;
const LOOK_MS = 50;

/**
 * With no window manager, Chromium takes a pixel off each side of a window that is exactly the screen's size, and lets
 * no page make it larger. This makes it one row taller, which the stage ignores. Call it once the page has loaded.
 */
export async function coverScreen(ask: Ask): Promise<void> {
  const expression = '({ left: 0, top: 0, width: screen.width, height: screen.height + 1 })';
  const { result } = await askStage<{ result: { value: object } }>(ask, 'Runtime.evaluate', {
    expression,
    returnByValue: true,
  });
  const targetId = await findStage(ask);
  // The page's own resize takes it out of full screen. Under a window manager it stays there, and is right as it is.
  for (let looks = 0; looks < LOOKS; looks++) {
    const { windowId, bounds } = await ask<{ windowId: number; bounds: { windowState: string } }>(
      'Browser.getWindowForTarget',
      { targetId },
    );
    if (bounds.windowState === 'normal') {
      await ask('Browser.setWindowBounds', { windowId, bounds: result.value });
      return;
    }
    await sleep(LOOK_MS, undefined, { ref: false });
  }
}
