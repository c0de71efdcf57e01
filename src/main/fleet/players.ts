import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { Clock } from '../../core/clock';
import type { FleetState, PlayerView } from '../../core/fleet/messages';
import { statusSchema } from '../../core/fleet/status';
import { HEARTBEAT_MS, type Topic } from '../../core/fleet/topics';
import { parseJson } from '../../core/json';
import { monthlyCounts, sumMonths, type MonthlyCounts } from '../../core/report/counts';
import { VersionedFile } from '../store/versioned-file';
import { plainCause } from '../system/system-errors';

const VERSION = 1;
const MOST_PLAYERS = 20_000;
const MOST_COUNTERS = 1000;
const LARGEST_SCREENSHOT_BYTES = 200 * 1024;
/** The broker tells of a lost player sooner. This is for a broker that has lost its last will. */
const SILENT_AFTER_MS = 2.5 * HEARTBEAT_MS;

const storedPlayer = z.object({
  name: z.string(),
  health: statusSchema,
  seenAt: z.nullable(z.number()),
  counts: monthlyCounts,
  /** It is no longer listed, but what it has counted is still in the sums. */
  isRemoved: z.boolean(),
  /** The webhook has been told that it is silent. */
  isReported: z.boolean(),
});

export interface Player extends z.infer<typeof storedPlayer> {
  /** When it was last heard, or was found to have gone. By the clock that never goes back. */
  sinceMs: number;
  screenshot?: { bytes: Uint8Array; at: number };
  edition: number;
}

/** A player that was set up anew has less to tell than was known, and that must not be lost. */
function withHighest(known: MonthlyCounts, told: MonthlyCounts): MonthlyCounts {
  const rows = new Map(known.map((row) => [JSON.stringify([row.section, row.key]), row]));
  for (const { section, key, months } of told) {
    const id = JSON.stringify([section, key]);
    const highest = { ...rows.get(id)?.months };
    for (const [month, count] of Object.entries(months))
      highest[month] = Math.max(count, highest[month] ?? 0);
    rows.set(id, { section, key, months: highest });
  }
  return [...rows.values()].slice(0, MOST_COUNTERS);
}

/** All that the fleet has heard from its players. */
export class Players {
  private readonly byName = new Map<string, Player>();
  private readonly file;
  private edition = 0;
  private savedEdition = 0;
  /** Changes when a player leaves the list, which a page cannot learn from the changes alone. */
  private listId = randomUUID();

  constructor(
    folder: string,
    private readonly clock: Clock,
    private readonly warn: (text: string) => void,
  ) {
    this.file = new VersionedFile(
      join(folder, 'players.json'),
      VERSION,
      z.object({ players: z.array(storedPlayer) }),
    );
  }

  get listed(): Player[] {
    return [...this.byName.values()].filter(({ isRemoved }) => !isRemoved);
  }

  get counts(): { name: string; counts: MonthlyCounts }[] {
    return [...this.byName.values()];
  }

  get sums(): MonthlyCounts {
    return sumMonths(this.counts.flatMap(({ counts }) => counts));
  }

  find(name: string): Player | undefined {
    return this.byName.get(name);
  }

  async load(): Promise<void> {
    const stored = await this.file.read().catch(async (thrown: unknown) => {
      this.warn(
        `${this.file.path} cannot be read: ${plainCause(thrown)}. It is kept aside. Players show again as they connect.`,
      );
      await this.file.putAside();
    });
    for (const player of stored?.players ?? []) {
      const health = { ...player.health, online: false };
      this.byName.set(player.name, { ...player, health, sinceMs: this.clock.now(), edition: 0 });
    }
  }

  async save(): Promise<void> {
    const { edition } = this;
    if (edition === this.savedEdition) return;
    const players = [...this.byName.values()].map(
      ({ name, health, seenAt, counts, isRemoved, isReported }) => ({
        ...{ name, health, seenAt, counts, isRemoved, isReported },
      }),
    );
    await this.file.save({ players }).then(
      () => (this.savedEdition = edition),
      (thrown: unknown) => this.warn(`${this.file.path} cannot be written: ${plainCause(thrown)}.`),
    );
  }

  /** `isRetained`: the broker has kept it, and it may be old. */
  hear(name: string, topic: Topic, payload: Buffer, isRetained: boolean): void {
    const json = (): unknown => parseJson(payload.toString());
    const known = this.byName.get(name);
    if (topic === 'status') this.hearStatus(name, json(), isRetained);
    else if (topic === 'counts') {
      const told = monthlyCounts.safeParse(json()).data;
      if (told) this.change(name, { counts: withHighest(known?.counts ?? [], told) });
    } else if (topic === 'screenshot' && known && payload.length <= LARGEST_SCREENSHOT_BYTES)
      this.change(name, { screenshot: { bytes: Uint8Array.from(payload), at: this.clock.wallTime() } });
  }

  /** To be called each second. While the fleet itself is cut off, silence says nothing about a player. */
  noticeSilence(isCutOff: boolean): void {
    const now = this.clock.now();
    for (const player of this.byName.values())
      if (isCutOff) player.sinceMs = now;
      else if (player.health.online && now - player.sinceMs > SILENT_AFTER_MS)
        this.change(player.name, { health: { ...player.health, online: false } });
  }

  change(name: string, change: Partial<Player>): void {
    if (!this.byName.has(name) && this.byName.size >= MOST_PLAYERS) {
      this.warn(`One fleet takes ${MOST_PLAYERS} players. Those after them are left out.`);
      return;
    }
    const player = this.byName.get(name) ?? {
      ...{ name, health: statusSchema.parse({ online: false }), seenAt: null, counts: [] },
      ...{ isRemoved: false, isReported: false, sinceMs: this.clock.now() },
    };
    this.byName.set(name, Object.assign(player, change, { edition: ++this.edition }));
    if (change.isRemoved) this.listId = randomUUID();
  }

  changesSince(since: string): Pick<FleetState, 'edition' | 'isWhole' | 'players'> {
    const [listId, edition] = since.split(' ');
    const isWhole = listId !== this.listId;
    const players = this.listed
      .filter((player) => isWhole || player.edition > Number(edition))
      .map(({ name, health, seenAt, screenshot }): PlayerView => ({
        name,
        health,
        seenAt,
        screenshotAt: screenshot?.at ?? null,
      }));
    return { edition: `${this.listId} ${this.edition}`, isWhole, players };
  }

  private hearStatus(name: string, json: unknown, isRetained: boolean): void {
    const [told, known, now] = [
      statusSchema.safeParse(json).data,
      this.byName.get(name),
      this.clock.wallTime(),
    ];
    if (!told || (known?.isRemoved && (isRetained || !told.online))) return;
    // A last will says only that the player has gone.
    const isWill = !told.online && told.version === null;
    const health = isWill && known ? { ...known.health, online: false } : told;
    const sentAt = Date.parse(z.object({ time: z.string() }).safeParse(json).data?.time ?? '');
    const earlier = known?.seenAt ?? (sentAt < now ? sentAt : now);
    const sinceMs = known && !known.health.online && !told.online ? known.sinceMs : this.clock.now();
    this.change(name, { health, sinceMs, isRemoved: false, seenAt: isWill || isRetained ? earlier : now });
  }
}
