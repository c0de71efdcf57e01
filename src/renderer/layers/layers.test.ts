import { describe, expect, it, vi } from 'vitest';
import { DEFAULT_CONTROLS } from '../../core/stage/layers';
import { fakeStage, still, video } from '../testing/fake-stage';

async function showing(name, { layer = 0, depth } = {}, stage = fakeStage()) {
  if (depth) stage.layers.setControls(layer, { ...DEFAULT_CONTROLS, depth });
  stage.plan(layer, still(stage.loads.length + 1, name));
  await stage.finish(name);
  return stage;
}

describe('a layer', () => {
  it('keeps its old picture until the new one has loaded and made its transition', async () => {
    const { plan, finish, wait, seen, held, reports } = await showing('a');
    plan(0, still(2, 'b', { transition: 1 }));
    await wait(5000);
    await finish('b');
    expect(seen()).toEqual(['a']);
    await wait(1000);
    expect([seen(), held()]).toEqual([['b'], ['b']]);
    expect(reports).toEqual(['started 1', 'shown 1', 'started 2', 'shown 2']);
  });

  it('gives up an item that fails or never loads, and keeps its picture', async () => {
    const { plan, finish, wait, seen, reports } = await showing('a');
    plan(0, still(2, 'bad'));
    await finish('bad', new Error('no'));
    plan(0, still(3, 'slow'));
    await wait(20_000);
    await finish('slow');
    expect([seen(), reports.slice(2)]).toEqual([['a'], ['failed 2', 'failed 3']]);
  });

  it('opens a clip once more if it does not start, and gives it up after 20 s in all', async () => {
    const { plan, wait, decks, reports } = fakeStage();
    plan(0, video(1, 'hung'));
    await wait(4000);
    expect(decks.map(({ isOver }) => isOver)).toEqual([true, false]);
    await wait(15_999);
    expect([decks.length, reports]).toEqual([2, []]);
    await wait(1);
    expect(reports).toEqual(['failed 1']);
  });

  it('neither opens again a clip that has stopped by itself, nor gives it up any sooner', async () => {
    const { plan, wait, decks, reports } = fakeStage();
    plan(0, video(1, 'stopped'));
    decks[0].halt();
    await wait(19_999);
    expect([decks.length, reports]).toEqual([1, []]);
    await wait(1);
    expect(reports).toEqual(['failed 1']);
  });

  it('plays a clip that starts at its second opening, and blames no file', async () => {
    const { plan, finish, wait, seen, reports } = fakeStage();
    plan(0, video(1, 'a'));
    await wait(4000);
    await finish('a');
    await wait(30_000);
    expect([seen(), reports]).toEqual([['a'], ['started 1']]);
  });

  it('gives a lead-in to a sound that follows a video, and stops it if a touch leads elsewhere', async () => {
    const { plan, finish, wait, decks } = fakeStage();
    plan(0, video(1, 'a'), video(2, 'b', { follows: true, kind: 'audio' }));
    await finish('a');
    await wait(250);
    decks[0].tellSecondsLeft(0.1);
    expect(decks[1].secondsBefore).toBe(0.1);
    plan(0, still(3, 'c'), video(4, 'd', { follows: true }));
    expect(decks[1].secondsBefore).toBeUndefined();
    await finish('c');
    await wait(250);
    expect(decks.map(({ options }) => options.hasLeadIn)).toEqual([false, true, false]);
  });

  it('loads the next two items ahead, but not one that is joined to the clip before it', async () => {
    const { plan, finish, wait, loads } = fakeStage();
    plan(
      0,
      video(1, 'a'),
      video(2, 'joined', { follows: true }),
      still(3, 'b'),
      video(4, 'c'),
      still(5, 'later'),
    );
    await wait(1000);
    expect(loads).toEqual(['a']);
    await finish('a');
    await wait(1000);
    expect(loads).toEqual(['a', 'b', 'c']);
  });

  it('never steps back when it takes a clip up, though the old picture moved on after it was stopped', async () => {
    const { layers, plan, finish, wait, decks } = fakeStage();
    plan(0, video(1, 'a'));
    await finish('a');
    Object.assign(decks[0], { position: 1000, shownMs: 1200 });
    layers.reload();
    const states = () => decks.map(({ picture }) => picture.box.state);
    decks[1].shownMs = 1000;
    await finish('a');
    await wait(100);
    expect(states()).toEqual(['showing', 'waiting']);
    decks[1].shownMs = 1200;
    await wait(100);
    expect(states()).toEqual(['waiting', 'showing']);
  });

  it('says that it is up only once its item is on, so that rollovers change with it', async () => {
    const { plan, finish, revealed } = fakeStage();
    plan(3, still(1, 'a'));
    expect(revealed).toEqual([]);
    await finish('a');
    expect(revealed).toEqual([3]);
  });

  it.each([0, 5])(
    'replaces the background or lies over it by its depth, not by its number %i',
    async (layer) => {
      expect((await showing('a', { layer })).seen()).toEqual(['a']);
      expect((await showing('a', { layer, depth: 1 })).seen()).toEqual(['plain', 'a']);
    },
  );

  it('is blanked only once a picture that is on its way is up', async () => {
    const { layers, plan, finish, wait, seen } = await showing('a', { depth: 1 });
    layers.blank(0);
    layers.setControls(1, { ...DEFAULT_CONTROLS, depth: 2 });
    plan(1, still(2, 'b'));
    await wait(500);
    expect(seen()).toEqual(['plain', 'a']);
    await finish('b');
    await wait(100);
    expect(seen()).toEqual(['plain', 'b']);
  });
});

describe('at the end of a show', () => {
  it('its pictures and widgets stay until the next show has one up', async () => {
    const stage = await showing('over', { layer: 1, depth: 4 }, await showing('under'));
    const removeWidgets = vi.fn();
    stage.layers.endShow(removeWidgets, false);
    stage.layers.setControls(0, { ...DEFAULT_CONTROLS, depth: 1 });
    stage.plan(0, video(3, 'next'));
    await stage.wait(10_000);
    expect([stage.seen(), removeWidgets.mock.calls.length]).toEqual([['under', 'over'], 0]);
    await stage.finish('next');
    expect([stage.seen(), stage.held(), removeWidgets.mock.calls.length]).toEqual([
      ['plain', 'next'],
      ['next', 'plain'],
      1,
    ]);
  });

  it("the next show's first transition is made over its picture", async () => {
    const { layers, plan, finish, wait, seen } = await showing('old');
    layers.endShow(vi.fn(), false);
    plan(0, still(2, 'new', { transition: 1 }));
    await finish('new');
    expect(seen()).toEqual(['old']);
    await wait(1000);
    expect(seen()).toEqual(['new']);
  });

  it.each([
    [false, 'plain'],
    [true, 'a'],
  ])('with no next picture, and keepsPicture %s, the screen ends up %s', async (keepsPicture, name) => {
    const { layers, wait, seen } = await showing('a');
    layers.endShow(vi.fn(), keepsPicture);
    await wait(60_000);
    expect(seen()).toEqual([name]);
  });

  it('a notice replaces everything at once', async () => {
    const { layers, picture, wait, seen } = await showing('a', { depth: 1 });
    layers.endShow(vi.fn(), false);
    layers.showNotice(picture('notice'));
    expect(seen()).toEqual(['notice']);
    await wait(60_000);
    expect(seen()).toEqual(['notice']);
  });
});

it('the logo outlasts a show with no picture, and never comes after one', async () => {
  const early = fakeStage();
  void early.layers.showLogo(early.loadPicture('logo'));
  await early.finish('logo');
  early.layers.endShow(vi.fn(), false);
  await early.wait(60_000);
  expect(early.seen()).toEqual(['logo']);

  const late = fakeStage();
  void late.layers.showLogo(late.loadPicture('logo'));
  await showing('a', {}, late);
  await late.finish('logo');
  expect(late.held()).toEqual(['a']);
});
