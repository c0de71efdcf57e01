import { faultsOf, whyDark } from '../../core/fleet/condition';
import { sumOf } from '../../core/report/counts';
import type { Player, Players } from './players';

type Reading = (player: Player) => number | null | undefined;

const OF_EACH_PLAYER: Record<string, [help: string, read: Reading]> = {
  online: ['Whether it is connected.', ({ health }) => Number(health.online)],
  dark: [
    'Whether visitors see nothing though they should.',
    (player) => Number(whyDark(player) !== undefined),
  ],
  last_seen_timestamp_seconds: [
    'When it was last heard.',
    ({ seenAt }) => seenAt && Math.floor(seenAt / 1000),
  ],
  revision: ['The published revision that it plays.', ({ health }) => health.revision],
  problems: ['How many errors and warnings it reports.', ({ health }) => faultsOf(health).length],
  free_disk_bytes: ['The room in its data folder.', ({ health }) => health.freeDiskBytes],
  uptime_seconds: ['How long it has been running.', ({ health }) => health.uptimeSeconds],
  lamp_hours: [
    "The hours of its projector's first lamp.",
    ({ health }) => health.display?.projector?.lampHours[0],
  ],
};

/** The fleet as Prometheus reads it. */
export async function metricsOf(players: Players): Promise<{ mime: string; text: string }> {
  const { Counter, Gauge, Registry } = await import('prom-client');
  const registry = new Registry();
  const [registers, { listed }] = [[registry], players];
  new Gauge({ name: 'vitrine_players', help: 'How many players the fleet lists.', registers }).set(
    listed.length,
  );
  for (const [name, [help, read]] of Object.entries(OF_EACH_PLAYER)) {
    const gauge = new Gauge({ name: `vitrine_player_${name}`, help, labelNames: ['player'], registers });
    for (const player of listed) {
      const value = read(player);
      if (typeof value === 'number') gauge.set({ player: player.name }, value);
    }
  }
  const help = 'What each counter has counted, on all players together.';
  const counted = new Counter({
    name: 'vitrine_counted_total',
    help,
    labelNames: ['section', 'counter'],
    registers,
  });
  for (const { section, key, months } of players.sums)
    counted.inc({ section, counter: key }, sumOf(Object.values(months)));
  return { mime: registry.contentType, text: await registry.metrics() };
}
