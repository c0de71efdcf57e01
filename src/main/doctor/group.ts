import { networkInterfaces } from 'node:os';
import { quote } from '../../core/problem';
import { OWN_PORTS } from '../settings/screen-settings';
import type { Settings } from '../settings/settings-table';
import type { GroupFacts } from '../sync/group-view';
import { doubtful, fine, type CheckResult } from './result';

const ownAddresses = (): string[] =>
  Object.values(networkInterfaces()).flatMap(
    (all) => all?.flatMap((one) => (one.family === 'IPv4' && !one.internal ? (one.cidr ?? []) : [])) ?? [],
  );

function whyAlone({ otherGroups }: GroupFacts, settings: Settings, addresses: string[]): string {
  const port = settings['sync.port'];
  if (!settings['network.lan'])
    return 'It listens only on this machine. On each player, run: vitrine settings set network.lan true';
  if (!addresses.length)
    return 'This machine has no network address. Check its cable, and give it an address.';
  if (otherGroups.length)
    return `It does hear ${otherGroups.map(quote).join(' and ')}. If that is meant, give every player the same sync.group.`;
  return (
    `Check that the others run, with the same sync.group and with network.lan on, in the same network as ${addresses.join(' or ')}. ` +
    `Open UDP ports ${port} to ${port + OWN_PORTS} in each firewall. If the network drops broadcasts, list every player in sync.peers.`
  );
}

/** Undefined for a player with no group. */
export function checkGroup(
  facts: GroupFacts | undefined,
  settings: Settings,
  addresses = ownAddresses(),
): CheckResult | undefined {
  const name = quote(facts?.name ?? settings['sync.group']);
  if (!facts)
    return settings['sync.group']
      ? doubtful(`${name} is set, but no player runs to listen for it`, 'Start the player, and ask again.')
      : undefined;
  const { others, leads, hasLeader, troubles } = facts;
  const found = others
    ? `${name} has ${others + 1} players, and ${leads ? 'this one leads' : hasLeader ? 'this one follows' : 'none leads'}`
    : `this player hears no other in ${name}`;
  const told = troubles.map((text) => text.charAt(0).toUpperCase() + text.slice(1));
  if (told.length) return doubtful(found, told.join(' '));
  if (!others) return doubtful(found, whyAlone(facts, settings, addresses));
  return hasLeader ? fine(found) : doubtful(found, 'Set sync.role to auto on at least one.');
}
