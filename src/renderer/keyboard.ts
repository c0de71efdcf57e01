import { FULL_SCREEN_HASH, type FromStage } from '../core/stage/messages';
import type { OperatorScreen } from './operator/operator-screen';

/** In a window that someone has opened in their own browser, its shortcuts stay theirs. */
export const isOwnWindow = window.vitrine !== undefined || location.hash === FULL_SCREEN_HASH;

/** Sends keys to the player, and keeps the browser from acting on anything that a visitor can do. */
export function captureInput(operator: OperatorScreen, tellPlayer: (message: FromStage) => void): void {
  addEventListener('keydown', (event) => {
    const { key, code } = event;
    // Windows reports AltGr as Ctrl and Alt.
    const control = event.ctrlKey && !event.getModifierState('AltGraph');
    const isForBrowser = operator.takeKey(event);
    // A browser also has its own uses for a remote's keys, such as going back.
    if (!(isForBrowser ?? (control && !isOwnWindow))) event.preventDefault();
    if (isForBrowser === undefined && !event.repeat) tellPlayer({ type: 'key', key, code, control });
  });
  for (const type of ['contextmenu', 'dragstart', 'dragover', 'drop', 'selectstart', 'auxclick'])
    addEventListener(type, (event) => event.preventDefault());
  // A mouse's side buttons go back and forth as they come up.
  addEventListener('mouseup', (event) => event.button > 2 && event.preventDefault());
  addEventListener('wheel', (event) => event.ctrlKey && event.preventDefault(), { passive: false });
}
