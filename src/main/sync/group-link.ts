import { quote } from '../../core/problem';
import type { Message } from '../../core/sync/messages';
import { OWN_PORTS } from '../settings/screen-settings';
import { GroupSockets, type Sender } from './group-sockets';
import { pack, unpack, type Membership } from './packets';

export type Trouble =
  'junk' | 'flood' | 'other version' | 'wrong key' | 'replay' | 'unanswered' | 'no socket';

export interface LinkOwner extends Membership {
  port: number;
  isLan: boolean;
  peers(): string[];
  received(message: Message): void;
  /** Each kind is told once. */
  tell(text: string, trouble?: Trouble): void;
}

const MOST_ADDRESSES = 2000;
const MOST_OTHER_GROUPS = 8;

const TROUBLES: Record<Trouble, (from: string, port: number) => string> = {
  junk: (from, port) =>
    `${from} sends something else to the group's port, ${port}. That is ignored. Stop it, or change sync.port on every player.`,
  flood: (from) => `${from} floods the group's port. Most of that is dropped unread.`,
  'other version': (from) =>
    `${from} speaks another version of the group's protocol, and is ignored. Give all players the same release.`,
  'wrong key': (from) =>
    `${from} has this group's name but another sync.key, and is ignored. Give all players the same key.`,
  replay: (from) => `${from} sends old messages of the group again. They are ignored.`,
  unanswered: (from, port) =>
    `a leader is heard from ${from}, but does not answer, so it is not followed. Open UDP ports ${port} to ${port + OWN_PORTS} in its firewall.`,
  'no socket': (cause, port) =>
    `the group's port, ${port}, cannot be opened: ${cause}. Stop the program that has it, or change sync.port on every player.`,
};

/** Carries a member's messages over the network, and keeps all else from it. */
export class GroupLink {
  readonly otherGroups = new Set<string>();
  readonly troubles = new Map<Trouble, string>();
  private readonly addresses = new Map<string, Sender & { sentAt: number }>();
  private readonly sockets: GroupSockets;
  private lastSender = '';

  constructor(private readonly owner: LinkOwner) {
    this.sockets = new GroupSockets({
      ...{ port: owner.port, isLan: owner.isLan, peers: () => owner.peers() },
      received: (packet, from) => this.receive(packet, from),
      flooded: ({ address }) => this.trouble('flood', address),
      failed: (cause) => this.trouble('no socket', cause),
    });
  }

  addressOf(member: string): string | undefined {
    return this.addresses.get(member)?.address;
  }

  send(message: Message): void {
    const to = 'to' in message ? this.addresses.get(message.to) : undefined;
    this.sockets.send(pack(message, this.owner), to);
  }

  /** By default it is about the packet that is being read. */
  trouble(kind: Trouble, about = this.lastSender): void {
    if (this.troubles.has(kind)) return;
    const text = TROUBLES[kind](about, this.owner.port);
    this.troubles.set(kind, text);
    this.owner.tell(text, kind);
  }

  close(): void {
    this.sockets.close();
  }

  private receive(packet: Buffer, from: Sender): void {
    const { addresses, otherGroups, owner } = this;
    const unpacked = unpack(packet, owner);
    this.lastSender = from.address;
    if (unpacked.is === 'message') {
      const { message } = unpacked;
      const [oldest] = addresses.keys();
      const known = addresses.get(message.from);
      if (oldest && addresses.size > MOST_ADDRESSES) addresses.delete(oldest);
      addresses.delete(message.from);
      // A copy that is sent again from elsewhere must not lead the answers astray.
      addresses.set(
        message.from,
        known && known.sentAt >= message.sentAt ? known : { ...from, sentAt: message.sentAt },
      );
      owner.received(message);
    } else if (unpacked.is !== 'other group') this.trouble(unpacked.is);
    else if (otherGroups.size < MOST_OTHER_GROUPS && !otherGroups.has(unpacked.group)) {
      otherGroups.add(unpacked.group);
      owner.tell(`Another group, ${quote(unpacked.group)}, is on this network. It is ignored.`);
    }
  }
}
