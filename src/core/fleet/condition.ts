import type { PlayerView } from './messages';
import type { Health } from './status';

/** In the order in which the page lists them. */
export const CONDITIONS = ['dark', 'problems', 'playing', 'off'] as const;
export type Condition = (typeof CONDITIONS)[number];

/** Why visitors see nothing though they should. */
export function whyDark({ health, seenAt }: Pick<PlayerView, 'health' | 'seenAt'>): string | undefined {
  const { online, screen, display } = health;
  if (!online) return seenAt === null ? 'Not joined yet' : 'Silent';
  if (screen === 'idle') return 'Nothing to play';
  if (screen === 'stopped') return 'No picture';
  const power = display?.wanted === 'on' ? display.projector?.power : undefined;
  return power && ['off', 'cooling', 'failed'].includes(power) ? `Projector ${power}` : undefined;
}

/** A note is no problem. */
export const faultsOf = ({ problems }: Health): Health['problems'] =>
  problems.filter(({ severity }) => severity !== 'note');

export function conditionOf(player: Pick<PlayerView, 'health' | 'seenAt'>): Condition {
  if (whyDark(player)) return 'dark';
  if (faultsOf(player.health).length) return 'problems';
  return player.health.screen === 'off' ? 'off' : 'playing';
}

/** The last part of the address that it fetches from. */
export function channelOf({ content }: Health): string | undefined {
  const last = content?.url
    .replace(/\?.*/s, '')
    .replace(/[/\\]+(manifest\.json)?$/, '')
    .split(/[/\\]/)
    .at(-1);
  try {
    return last && decodeURIComponent(last);
  } catch {
    return last;
  }
}
