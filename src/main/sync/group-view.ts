import type { GroupView, Rows } from '../../core/stage/operator';
import type { Report } from '../../core/sync/messages';
import type { Settings } from '../settings/settings-table';
import type { Group } from './group';

/** What `doctor` is told. */
export interface GroupFacts {
  name: string;
  others: number;
  leads: boolean;
  hasLeader: boolean;
  otherGroups: string[];
  troubles: string[];
}

const describeError = (ms: number): string =>
  ms ? `${Math.abs(ms)} ms ${ms > 0 ? 'ahead' : 'behind'}` : '0 ms off';

function describeMember(member: Report, leader: Report | undefined): string {
  const { card, screen, errorMs, lacksFiles } = member;
  const differs = leader && card !== null && screen === leader.screen && card !== leader.card;
  return [
    member === leader ? 'leads' : 'follows',
    ...(screen ? [`screen${screen}`] : []),
    ...(errorMs === null ? [] : [describeError(errorMs)]),
    ...(card === null ? ['has no card'] : []),
    ...(differs ? ['has another card'] : []),
    ...(lacksFiles ? ['lacks a file'] : []),
  ].join(', ');
}

export function viewOf({ joined, report }: Group, settings: Settings): GroupView {
  const { member, link } = joined ?? {};
  const others = link ? (member?.others ?? []) : [];
  const leader = member?.leads ? report : others.find(({ id }) => id === member?.leaderId);
  const status: Rows = [
    ['Leader', member?.leads ? 'this player' : (leader?.name ?? 'none is heard')],
    ['Error', report.errorMs === null ? 'no clip is playing in step' : describeError(report.errorMs)],
    ['Members', String(others.length + 1)],
  ];
  const members = others.map((one): Rows[0] => [
    `${one.name} (${link?.addressOf(one.id) ?? ''})`,
    describeMember(one, leader),
  ]);
  return {
    name: settings['sync.group'],
    role: settings['sync.role'],
    firstScreen: settings['sync.firstScreen'],
    reachesLan: settings['network.lan'],
    heard: [...(link?.otherGroups ?? [])],
    status: link ? status : [['Members', 'Give each player the same group, and they play in step.']],
    members: members.sort(([a], [b]) => a.localeCompare(b)),
  };
}

export function factsOf({ joined }: Group): GroupFacts | undefined {
  if (!joined?.link) return undefined;
  const { name, member, link } = joined;
  return {
    name,
    others: member.others.length,
    leads: member.leads,
    hasLeader: member.leaderId !== undefined,
    otherGroups: [...link.otherGroups],
    troubles: [...link.troubles.values()],
  };
}
