import type { Request } from '../../sync/messages';

/** Every player may hear the same broadcast, or have a page that says the same. */
const SHARED = ['udp', 'osc', 'page'];
const SAME_TIME_MS = 150;

/** Lets the leader take once what several players tell it of. */
export class Echoes {
  private recent: { text: string; at: number; isOwn: boolean }[] = [];

  isEcho({ at, input }: Request, isOwn: boolean): boolean {
    if (!SHARED.includes(input.type)) return false;
    const text = JSON.stringify([input.type, 'text' in input && input.text]);
    this.recent = this.recent.filter((one) => Math.abs(one.at - at) < 10 * SAME_TIME_MS).slice(-100);
    const isEcho = this.recent.some(
      (one) => one.text === text && Math.abs(one.at - at) < SAME_TIME_MS && !(one.isOwn && isOwn),
    );
    if (!isEcho) this.recent.push({ text, at, isOwn });
    return isEcho;
  }
}
