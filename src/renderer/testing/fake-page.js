import { DEFAULT_ROUTING } from '../../core/stage/sound';
import { fakePicture } from './fake-stage';

// Stand-ins for all that the real `Stage` has from the browser. Each keeps what a visitor would see or hear of it.

const LOAD_MS = 30;

/** Every deck that has not been stopped. Clips move only when a test calls `advance` on them. */
export const decks = new Set();

export class Display {
  size = { width: 1280, height: 720 };
  held = new Map();
  onLayOut() {}
  setScreen = ({ background, powerSave }) => (this.screen = { background, powerSave });
  blackOut = (why, isBlack) => (this.black = { ...this.black, [why]: isBlack });
  arrange = (rotation) => (this.rotation = rotation);
  hold(picture) {
    const token = {};
    this.held.set(token, picture);
    return () => this.held.delete(token);
  }
}

export class Speakers {
  routing = DEFAULT_ROUTING;
}

export class Widgets {
  live = new Map();
  retired = new Set();
  set = (id, widget) => (widget ? this.live.set(id, widget) : this.live.delete(id));
  retire() {
    const { live } = this;
    this.live = new Map();
    this.retired.add(live);
    return () => this.retired.delete(live);
  }
}

export class TouchSurface {
  setLayout = (layout) => (this.layout = layout);
  setRegions = (regions) => (this.regions = regions);
  layerIsUp() {}
  clear = () => (this.layout = this.regions = undefined);
}

export class Panel {
  shown = null;
  show = (shown) => (this.shown = shown);
}

const loading = () => new Promise((resolve) => setTimeout(resolve, LOAD_MS));

export const loadPicture = (item) => ({
  ...fakePicture(item.media?.id ?? item.lines.join()),
  ready: loading(),
});

export class WebPages {
  on = new Set();
  load(item) {
    const page = {
      ...loadPicture(item),
      running: { hasFailed: false, follow() {}, takeTurn: () => this.on.add(page) },
    };
    return page;
  }
  retire = () => this.on.clear();
  setCovered() {}
  runningAmong = (held) =>
    [...new Set(held.values())].flatMap((one) => (this.on.has(one) && one.box.viewers.size ? one.name : []));
}

/** Joins clips as the real one does. */
export class Deck {
  ready = loading();
  isOver = false;
  isPlaying = false;

  constructor(item, owner) {
    Object.assign(this, { item, owner, position: Math.min(item.fromMs ?? 0, item.media.durationMs) });
    if (item.kind === 'video') this.picture = fakePicture('');
    this.draw();
  }

  assignTo = (item, owner) => Object.assign(this, { item, owner });
  call() {}
  followClipBefore() {}
  notify() {}
  dispose = () => this.halt();

  start() {
    if (this.isOver) return false;
    decks.add(this);
    this.owner.report({ type: 'started', item: this.item.id });
    return true;
  }

  halt() {
    this.isOver = true;
    decks.delete(this);
  }

  advance(ms) {
    const { item, owner } = this;
    if (owner.controls?.isPaused) return;
    this.position = Math.min(this.position + ms, item.media.durationMs);
    owner.tellPosition(item.id, this.position);
    if (this.position === item.media.durationMs) {
      const next = owner.successorOf(item);
      if (typeof next === 'string') this.halt();
      else [this.item, this.position] = [next, 0];
      owner.report({ type: 'ended', item: item.id });
      if (!this.isOver) owner.report({ type: 'started', item: next.id });
    }
    this.draw();
  }

  draw() {
    this.name = `${this.item.media.id} at ${this.position}`;
    if (this.picture) this.picture.name = this.name;
  }
}
