import { onTestFinished, vi } from 'vitest';
import { DEFAULT_ROUTING } from '../../core/stage/sound';
import { Layers } from '../layers/layers';
import { Pool } from '../layers/pool';

const SIZE = { width: 1280, height: 720 };
const SOUND = { output: 'jack1', wantsSurround: false, raw: null };

/** Items are named by their media. */
export const still = (id, name, more) => ({
  id,
  kind: 'still',
  media: { id: name },
  canvas: 'screen',
  transition: 0,
  ...more,
});
export const video = (id, name, more) => ({
  ...{
    id,
    kind: 'video',
    media: { id: name, size: SIZE, rotation: 0 },
    canvas: 'screen',
    viewMode: 1,
    sound: SOUND,
  },
  ...more,
});

export function fakePicture(name) {
  const viewers = new Map();
  const box = {
    viewers,
    get state() {
      return viewers.size ? 'showing' : 'waiting';
    },
    enter: (transition) =>
      transition ? [{ finished: new Promise((resolve) => setTimeout(resolve, 1000)), finish() {} }] : [],
    beginEntrance() {},
    show: (viewer, depth, isHidden) =>
      viewers.set(viewer, { depth: depth ?? viewers.get(viewer).depth, isHidden }),
    withdraw: (viewer) => viewers.delete(viewer),
  };
  return { name, box };
}

/** What is on the screen, from the back. */
export const seenAmong = (held) =>
  [...new Set(held.values())]
    .flatMap(({ name, box }) => [...box.viewers.values()].map((view) => ({ name, ...view })))
    .filter(({ isHidden }) => !isHidden)
    .sort((a, b) => a.depth - b.depth)
    .map(({ name }) => name);

/** The real layers and pool, on fake timers, with pictures and decks that load only when a test says so. */
export function fakeStage() {
  vi.useFakeTimers();
  vi.stubGlobal('requestAnimationFrame', (draw) => setTimeout(draw, 16));
  onTestFinished(() => vi.unstubAllGlobals().useRealTimers());
  const [held, loading, loads, reports, revealed, decks] = [new Map(), [], [], [], [], []];

  function load(name) {
    loads.push(name);
    return new Promise((resolve, reject) => loading.push({ name, resolve, reject }));
  }
  function deck(item, owner, options) {
    const made = {
      ...{
        picture: fakePicture(item.media.id),
        ready: load(item.media.id),
        isOver: false,
        call() {},
        notify() {},
      },
      options,
      followClipBefore: (seconds) => (made.secondsBefore = seconds),
      tellSecondsLeft: (seconds) => owner.tellSecondsLeft(item, seconds),
      assignTo: (...given) => (([item, owner] = given), made),
      start: () => !made.isOver && (owner.report({ type: 'started', item: item.id }), true),
      halt: () => (made.isOver = true),
      hasJoined: (id) => !made.isOver && id === item.id,
    };
    decks.push(made);
    return made;
  }
  const display = {
    size: SIZE,
    hold(one) {
      const token = {};
      held.set(token, one);
      return () => held.delete(token);
    },
  };
  const speakers = { routing: DEFAULT_ROUTING };
  const loadPicture = (name) => ({ ...fakePicture(name), ready: load(name) });
  const pool = new Pool(display, speakers, { picture: ({ media }) => loadPicture(media.id), deck });
  const layers = new Layers({
    ...{ display, speakers, pool },
    plainPicture: () => fakePicture('plain'),
    tellPlayer: ({ type, item }) => reports.push(`${type} ${item}`),
    layerIsUp: (layer) => revealed.push(layer),
  });
  const wait = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

  return {
    ...{ layers, pool, loads, reports, revealed, decks, wait, loadPicture },
    picture: fakePicture,
    plan: (layer, ...items) => layers.follow(layer, { items, settled: true }),
    /** Lets everything of this name finish loading, or fail to. */
    finish(name, failure) {
      for (const one of loading) if (one.name === name) (failure ? one.reject : one.resolve)(failure);
      return wait();
    },
    /** What takes memory. */
    held: () => [...new Set(held.values())].map(({ name }) => name).sort(),
    seen: () => seenAmong(held),
  };
}
