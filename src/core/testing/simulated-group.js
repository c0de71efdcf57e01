import { Member } from '../sync/member';

/** A seeded source of numbers from 0 up to 1. */
const randomFrom = (seed) => () => {
  let mixed = (seed = (seed + 0x6d2b79f5) | 0);
  mixed = Math.imul(mixed ^ (mixed >>> 15), mixed | 1);
  mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
  return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
};

/** Timers in a heap, as a group has far more of them than `SimulatedClock` is made for. */
class TrueTime {
  now = 0;
  heap = [];
  count = 0;

  after(ms, action) {
    const [{ heap }, timer] = [this, { due: this.now + Math.max(0, ms), order: this.count++, action }];
    let at = heap.length;
    for (; at && isSooner(timer, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = timer;
    return () => (timer.action = undefined);
  }

  stepTowards(time) {
    const { heap } = this;
    const [first] = heap;
    this.now = Math.min(time, first?.due ?? time);
    if (!first || first.due > time) return false;
    const last = heap.pop();
    let at = 0;
    for (let child; (child = 2 * at + 1) < heap.length; at = child) {
      if (child + 1 < heap.length && isSooner(heap[child + 1], heap[child])) child++;
      if (!isSooner(heap[child], last)) break;
      heap[at] = heap[child];
    }
    if (heap.length) heap[at] = last;
    first.action?.();
    return true;
  }
}

const isSooner = (a, b) => a.due < b.due || (a.due === b.due && a.order < b.order);

/** Members on a network that loses, delays and reorders, each with a crystal and a wall clock of its own. */
export function simulatedGroup({ seed = 1, loss = 0, jitterMs = 0, drift = 0.0002 } = {}) {
  const [time, random, players] = [new TrueTime(), randomFrom(seed), new Map()];
  let made = 0;
  const group = { time, random, loss, jitterMs, onSend: () => undefined };
  const carry = (from, message) => {
    if (group.onSend(message, from) === 'dropped') return;
    for (const to of message.to ? [players.get(message.to)] : players.values())
      if (to && to !== from && to.side === from.side && random() >= group.loss)
        time.after(0.2 + random() * group.jitterMs, () => to.member.receive(message));
  };
  return Object.assign(group, {
    players: () => [...players.values()],
    leaders: () => group.players().filter(({ member }) => member.leads),
    /** How far apart the furthest two of them have the group's time. */
    spreadMs(some = group.players()) {
      const times = some.map(({ member }) => member.now());
      return Math.max(...times) - Math.min(...times);
    },
    join({ role = 'auto', screen = 0, wallAheadMs = Math.round(random() * 1e7) } = {}) {
      const [rate, start, id] = [
        1 + (2 * random() - 1) * drift,
        time.now,
        `${Math.floor(random() * 1e6)}-${++made}`,
      ];
      const clock = {
        now: () => (time.now - start) * rate,
        after: (ms, action) => time.after(ms / rate, action),
        wallTime: () => 1.9e12 + wallAheadMs + time.now,
      };
      const player = { id, clock, side: 0, troubles: new Set() };
      players.set(id, player);
      player.member = new Member({
        ...{ id, clock, role: () => role, trouble: (kind) => player.troubles.add(kind) },
        report: () => ({ name: `player-${made}`, card: 1, screen, errorMs: 0, lacksFiles: false }),
        send: (message) => carry(player, message),
      });
      player.leave = () => (players.delete(id), player.member.close());
      return player;
    },
    wait(ms) {
      for (const until = time.now + ms; time.stepTowards(until););
    },
  });
}
