import { setImmediate } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { cardWith, heard, made, PORT } from '../../script/testing/run-script';
import { button, STILL, video } from '../../testing/memory-card';
import { startCard } from '../../testing/running-card';

const files = { 'a.mp4': video(5), 'b.mp4': video(5), 'c.mp4': video(5), 'd.png': STILL };
const PLAY = (name) => `v.PlayFile("${name}") : while wait(0, port) <> 8 : end while`;

/** Plays the first clip through, and the second until a second before its end. */
async function nearSecondEnd(answer, input) {
  const source = [
    `${PORT} : ${heard('v', 'roVideoPlayer')} : ${made('i', 'roImagePlayer')} : ${made('g', 'roGpioControlPort')}`,
    ...[PLAY('a.mp4'), PLAY('b.mp4'), answer, 'wait(0, port)'],
  ];
  const card = await startCard(cardWith(source, { files }));
  const { run, items, clock, logged } = card;
  // A script whose call is held never settles, so the card's own wait would not end.
  const wait = async (ms) => {
    const until = clock.now() + ms;
    do await setImmediate();
    while (clock.stepTowards(until));
  };
  const report = (type) => run.fromStage({ type, item: items()[0].id });
  await wait(0);
  report('started');
  await wait(5000);
  report('ended');
  await wait(0);
  report('started');
  if (input) run.input(input);
  await wait(4000);
  const done = () =>
    logged.flatMap(({ type, file, on }) =>
      type === 'play' ? file : type === 'lights' ? `lights ${on}` : [],
    );
  return { report, wait, done, planned: () => items().map(({ follows }) => follows) };
}

it('joins on the clip that a script answers an end with, and holds back all else until the true end', async () => {
  const { planned, done, report, wait } = await nearSecondEnd(
    'v.StopClear() : v.PlayFile("c.mp4") : g.SetWholeState(1)',
  );
  expect([planned(), done()]).toEqual([
    [false, true],
    ['a.mp4', 'b.mp4'],
  ]);
  await wait(1000);
  report('ended');
  await wait(0);
  report('started');
  await wait(0);
  expect([planned(), done()]).toEqual([[true], ['a.mp4', 'b.mp4', 'c.mp4', 'lights 0']]);
});

it('lets a clip play out if the answer is a picture', async () => {
  const { done, report, wait } = await nearSecondEnd('i.DisplayFile("d.png") : v.StopClear()');
  expect(done()).toEqual(['a.mp4', 'b.mp4']);
  report('ended');
  await wait(0);
  expect(done()).toEqual(['a.mp4', 'b.mp4', 'd.png']);
});

it('tells no end early while a visitor is there', async () => {
  const { planned } = await nearSecondEnd('v.PlayFile("c.mp4")', button(0));
  expect(planned()).toEqual([false]);
});
