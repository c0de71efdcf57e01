import { expect, it, onTestFinished } from 'vitest';
import { eventually } from '../devices/testing/bench';
import { StickWatcher } from './stick-watcher';

function watch() {
  const story = [];
  let sources = 0;
  const watcher = new StickWatcher(
    () => {
      const name = `source ${++sources}`;
      return {
        key: '',
        source: { list: async () => [{ id: name }], close: async () => story.push(`${name} closed`) },
      };
    },
    ({ text }) => story.push(text),
  );
  onTestFinished(() => watcher.close());
  const subscribe = (name, onSticks = () => undefined) =>
    watcher.subscribe({
      async onSticks([{ id }]) {
        await onSticks();
        story.push(`${name} saw ${id}`);
      },
      restart: () => story.push(`${name} restarted`),
    });
  return { watcher, story, subscribe };
}

it('tells its subscribers in order, and does other work only between two looks', async () => {
  const { watcher, story, subscribe } = watch();
  subscribe('slow', () => new Promise(setImmediate));
  subscribe('quick');
  void watcher.look();
  await watcher.betweenLooks(() => story.push('work'));
  expect(story).toEqual(['slow saw source 1', 'quick saw source 1', 'work']);
});

it('goes on after a look that fails', async () => {
  const { watcher, story, subscribe } = watch();
  subscribe('keeper', () => (story.length ? undefined : Promise.reject(new Error('no luck'))));
  void watcher.watch();
  await eventually(() =>
    expect(story.slice(0, 2)).toEqual(['Looking for sticks failed: no luck', 'keeper saw source 1']),
  );
});

it('lets its subscribers finish with a source before it opens another', async () => {
  const { watcher, story, subscribe } = watch();
  subscribe('keeper');
  await watcher.restart();
  await eventually(() =>
    expect(story).toEqual(['keeper restarted', 'source 1 closed', 'keeper saw source 2']),
  );
});
