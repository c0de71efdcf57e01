import type { ServiceCall } from '../../script/runtime/link';

/** These change nothing that a visitor could see or hear. */
const UNSEEN = new Set([
  ...[
    'files',
    'registry',
    'system.print',
    'system.log',
    'system.report',
    'system.setPlace',
    'system.remember',
  ],
  ...'expect preload position inspect findPicture findFont screenSize catchUp'
    .split(' ')
    .map((name) => `stage.${name}`),
]);

/** While a script has been told of a clip's end early, all that it asks for waits here until the true end. */
export class HeldCalls {
  /** The one whose clip it is. */
  player: number | undefined;
  private waiting: { call: ServiceCall | undefined; act: () => void }[] = [];

  /** Gives what `act` does, now or later. Only the player's next file goes ahead. */
  pass(call: ServiceCall, act: () => unknown): unknown {
    const [service, method, [player]] = call;
    const isNextFile = service === 'stage' && method === 'play' && player === this.player;
    if (this.player === undefined || isNextFile || UNSEEN.has(service) || UNSEEN.has(`${service}.${method}`))
      return act();
    return new Promise((resolve) => this.waiting.push({ call, act: () => resolve(act()) }));
  }

  /** The next file has been joined on. It brings its own controls, and nothing is to be stopped before it. */
  joined(onTime: () => void): void {
    const isUndone = ([service, method, [player]]: ServiceCall): boolean =>
      service === 'stage' &&
      (method === 'rest' || (['stop', 'adjust'].includes(method) && player === this.player));
    this.waiting = [
      ...this.waiting.filter(({ call }) => !call || !isUndone(call)),
      { call: undefined, act: onTime },
    ];
  }

  release(): void {
    this.player = undefined;
    for (const { act } of this.waiting.splice(0)) act();
  }
}
