import type { Cancel } from '../../clock';
import type { ScriptInput, SyncService } from '../../script/runtime/link';
import type { Member } from '../../sync/member';
import type { ScriptHost } from '../host/script-host';

/** A script's part in a group, for its roSyncManagers. */
export class ScriptSync implements SyncService {
  private joined: { member: Member; stops: Cancel[] } | undefined;
  private readonly domains = new Set<string>();

  constructor(
    private readonly host: ScriptHost,
    private readonly tell: (input: ScriptInput) => void,
  ) {}

  /** Undefined until the script has made one. */
  get now(): number | undefined {
    return this.joined?.member.now();
  }

  join(domain: string): Promise<void> {
    const { member, stops } = (this.joined ??= this.open(domain));
    // A time that was given out before the group's was known would mean nothing to the others.
    return new Promise((resolve) => {
      stops.push(member.changes.add(() => member.isSettled && resolve()));
      if (member.isSettled) resolve();
    });
  }

  announce(domain: string, id: string, delayMs: number): number {
    const at = Math.round((this.now ?? 0) + delayMs);
    this.domains.add(domain);
    this.joined?.member.announce({ domain, id, at });
    return at;
  }

  withdraw(domain: string): void {
    if (this.domains.delete(domain)) this.joined?.member.withdraw(domain);
  }

  close(): void {
    for (const domain of this.domains) this.withdraw(domain);
    for (const stop of this.joined?.stops ?? []) stop();
    this.joined = undefined;
  }

  private open(name: string): { member: Member; stops: Cancel[] } {
    const { member, leave } = this.host.joinGroup(name);
    return {
      member,
      stops: [
        member.announcements.add(({ domain, id, at }) => this.tell({ type: 'sync', domain, id, at })),
        leave,
      ],
    };
  }
}
