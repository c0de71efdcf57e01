import { describe, expect, it } from 'vitest';
import { simulatedGroup } from '../testing/simulated-group';
import { Steering } from './steering';

const SEEDS = [1, 2, 3, 4, 5];
const ROUGH = { loss: 0.1, jitterMs: 20 };

function groupOf(count, options) {
  const group = simulatedGroup(options);
  for (let at = 0; at < count; at++) group.join();
  group.wait(6000);
  return group;
}

/** What each player makes of the true time, which a jump in the group's would change. */
const offsetsOf = (group) => group.players().map(({ member }) => member.now() - group.time.now);

describe.each(SEEDS)('with loss and jitter, from seed %i', (seed) => {
  it('twenty players that start together have one leader, and keep one time', () => {
    const group = groupOf(20, { seed, ...ROUGH });
    const leaders = group.leaders();
    for (let look = 0; look < 60; look++) {
      group.wait(5000);
      expect(group.spreadMs()).toBeLessThan(look < 3 ? 16 : 10);
    }
    expect([leaders.length, group.leaders()]).toEqual([1, leaders]);
  });

  it('a successor leads within 3 s, on the same clock', () => {
    const group = groupOf(5, { seed, ...ROUGH });
    for (let left = 4; left > 0; left--) {
      const [before] = offsetsOf(group);
      group.leaders()[0].leave();
      group.wait(3000);
      expect(group.leaders()).toHaveLength(1);
      for (const offset of offsetsOf(group)) expect(Math.abs(offset - before)).toBeLessThan(20);
      group.wait(10_000);
    }
  });

  it('after a split the larger side stays, whoever led before', () => {
    const group = groupOf(3, { seed, ...ROUGH });
    for (const lone of group.players()) {
      lone.side = 1;
      group.wait(30_000);
      const staying = group.leaders().filter((one) => one !== lone);
      expect([group.leaders().length, group.spreadMs() < 33]).toEqual([2, true]);
      lone.side = 0;
      group.wait(5000);
      expect(group.leaders()).toEqual(staying);
    }
  });

  it('each request reaches the leader once', () => {
    const group = groupOf(3, { seed, ...ROUGH });
    const [[leader], heard] = [group.leaders(), []];
    leader.member.requests.add(({ at }) => heard.push(at));
    for (let at = 0; at < 100; at++) {
      group.players()[at % 3].member.ask({ at, input: { type: 'activity' } });
      group.wait(30);
    }
    group.wait(500);
    expect(heard.sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
  });
});

it('a sitting leader stays, but gives way without a jump to one that the operator has chosen', () => {
  const group = groupOf(1);
  const [[first], [offset]] = [group.leaders(), offsetsOf(group)];
  for (let at = 0; at < 3; at++) group.join();
  group.wait(10_000);
  expect(group.leaders()).toEqual([first]);
  const chosen = group.join({ role: 'leader' });
  group.wait(10_000);
  expect(group.leaders()).toEqual([chosen]);
  for (const one of offsetsOf(group)) expect(Math.abs(one - offset)).toBeLessThan(8);
});

it('a follower never leads, and goes by itself while nobody does', () => {
  const group = simulatedGroup();
  const { member } = group.join({ role: 'follower' });
  group.wait(10_000);
  expect([member.leads, member.isSettled]).toEqual([false, true]);
  const leader = group.join();
  group.wait(4000);
  expect([member.leaderId, group.spreadMs() < 2]).toEqual([leader.id, true]);
});

it('learns its drift, and so stays within a frame through an hour apart', () => {
  const group = groupOf(2);
  group.wait(600_000);
  group.players()[0].side = 1;
  group.wait(3_600_000);
  expect(group.spreadMs()).toBeLessThan(33);
});

it('a recording of a leader is never followed, be it of this run or of an earlier one', () => {
  const group = groupOf(4);
  const recorded = [];
  group.onSend = (message) => recorded.push(message);
  group.wait(10_000);
  group.onSend = () => undefined;
  const [witness, ...others] = group.players().sort((a, b) => a.member.leads - b.member.leads);
  group.wait(10_000);
  for (const other of others) other.leave();
  const fresh = group.join();
  group.wait(10_000);
  const [leaders, offsets] = [group.leaders(), offsetsOf(group)];
  for (const message of recorded) {
    for (const { member } of [witness, fresh]) member.receive(message);
    group.wait(100);
    expect(group.leaders()).toEqual(leaders);
  }
  expect([[...witness.troubles], [...fresh.troubles]]).toEqual([['replay'], ['replay', 'unanswered']]);
  for (const [at, one] of offsetsOf(group).entries()) expect(Math.abs(one - offsets[at])).toBeLessThan(10);
});

describe('steering', () => {
  /** A rate takes effect one look late, and each look is a little out. */
  function steer(aheadMs, { isHeard = true, joinsLate = false, seconds = 20 } = {}) {
    const [steering, looks] = [new Steering(joinsLate), []];
    for (let look = 0, { rate } = steering; look < 10 * seconds; look++) {
      aheadMs += 100 * (rate - 1 + 0.0002);
      rate = steering.rate;
      steering.take(aheadMs + 2 * Math.sin(look * 2.3), isHeard);
      looks.push({ aheadMs, ...steering });
    }
    return looks;
  }

  it.each([-50, -5, 0, 20, 50])(
    'from %i ms is never heard beyond half a percent, or where Chromium clicks',
    (ms) => {
      const looks = steer(ms);
      const pulls = looks.map(({ rate }) => Math.abs(rate - 1));
      expect([
        Math.max(...pulls) < 0.005,
        Math.min(...pulls) > 0.0011,
        looks.some((one) => one.isHurrying),
      ]).toEqual([true, true, false]);
      expect(Math.max(...looks.slice(-50).map(({ aheadMs }) => Math.abs(aheadMs)))).toBeLessThan(4);
    },
  );

  it.each([-390, -100, 100, 390])('from %i ms catches up in silence, within 3 s', (ms) => {
    const looks = steer(ms);
    expect(looks.filter((one) => !one.isHurrying && Math.abs(one.rate - 1) > 0.005)).toEqual([]);
    expect(looks.slice(30).filter((one) => one.isHurrying || Math.abs(one.aheadMs) > 10)).toEqual([]);
  });

  it('asks for a new start only when it is far out', () => {
    expect([390, 2000].map((ms) => steer(ms, { seconds: 0.3 }).at(-1).isTooFar)).toEqual([false, true]);
  });
});
