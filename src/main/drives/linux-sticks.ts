import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { causeOf } from '../../core/problem';
import { runChild } from '../system/child-process';
import { mountVolume, type Access, type Unmount } from './linux-mounts';
import { LSBLK_COLUMNS, removableVolumes, type RemovableVolume } from './lsblk';
import { PLUG_IN, type Stick, type StickSource, type Warn } from './stick';

/** udev names the filesystem a moment after the kernel lists the device. */
const SETTLING_MS = 3000;
const REFRESH_MS = 10_000;
/** A desktop's own mount is writable, which its user expects, so it gets the first chance. */
const DESKTOP_GRACE_MS = 1000;

/** udisks refuses a stick that it has not yet heard of, though lsblk lists it. The last pause is repeated. */
const RETRY_PAUSES_MS = [200, 400, 800, 1600, 3000, 10_000];
const REFUSALS_TO_TELL = 5;

interface Attached {
  volume: RemovableVolume;
  /** As it was last asked for. */
  access: Access;
  wasThereAtStart: boolean;
  /** When to mount it, if nobody else has by then. */
  dueMs: number;
  refusals: number;
  /** Once it has been mounted, by anyone, an unmount means that it was ejected. */
  state: 'waiting' | 'mounting' | 'mounted';
  unmount?: Unmount;
}

function isSdCard(device: string): boolean {
  try {
    return readFileSync(`/sys/block/${basename(device)}/device/type`, 'utf8').trim() === 'SD';
  } catch {
    return false;
  }
}

async function listVolumes(): Promise<RemovableVolume[]> {
  const lsblk = (mounts: string): Promise<string> =>
    runChild('lsblk', ['--json', '--paths', '--output', `${LSBLK_COLUMNS},${mounts}`], { timeoutMs: 10_000 });
  // Only util-linux 2.37 and later list every mount point of a device.
  return removableVolumes(await lsblk('MOUNTPOINTS').catch(() => lsblk('MOUNTPOINT')), isSdCard);
}

const idOf = ({ device, uuid }: RemovableVolume): string => `${device} ${uuid}`;
const nameOf = ({ device, label }: RemovableVolume): string => label || basename(device);

const isDue = ({ state, dueMs }: Attached): boolean => state === 'waiting' && performance.now() >= dueMs;

/** USB, CF and SD volumes, mounted here if nothing else does it. */
export class LinuxSticks implements StickSource {
  readonly invitation = PLUG_IN;
  private readonly attached = new Map<string, Attached>();
  private readonly mounting = new Set<Promise<void>>();
  private sticks: Stick[] = [];
  private kernel = { view: '', changedMs: 0 };
  private listedMs = -Infinity;
  private hasListed = false;

  constructor(private readonly warn: Warn) {}

  async list(): Promise<Stick[]> {
    // Two small reads tell whether anything has changed, which spares starting lsblk on every poll.
    const tables = ['/proc/partitions', '/proc/self/mounts'].map((path) =>
      readFile(path, 'utf8').catch(() => ''),
    );
    const [view, now] = [(await Promise.all(tables)).join(), performance.now()];
    if (view !== this.kernel.view) this.kernel = { view, changedMs: now };
    const isSettled = now - this.kernel.changedMs > SETTLING_MS && now - this.listedMs < REFRESH_MS;
    if (isSettled && ![...this.attached.values()].some(isDue)) return this.sticks;
    try {
      this.listedMs = now;
      await this.refresh(!this.hasListed);
      this.hasListed = true;
    } catch (thrown) {
      this.warn('no-drives', `sticks cannot be listed (${causeOf(thrown)}). Install util-linux, for lsblk.`);
    }
    return this.sticks;
  }

  async allowWriting({ id }: Stick): Promise<void> {
    await this.remount(this.attached.get(id), 'write');
  }

  async endWriting(): Promise<void> {
    for (const attached of this.attached.values()) await this.remount(attached, 'read');
  }

  async close(): Promise<void> {
    await Promise.all(this.mounting);
    await Promise.all([...this.attached.keys()].map((id) => this.release(id)));
  }

  private async refresh(isAtStart: boolean): Promise<void> {
    let volumes = await listVolumes();
    for (const id of this.attached.keys())
      if (!volumes.some((volume) => idOf(volume) === id)) void this.release(id);
    for (const volume of volumes) this.attend(volume, isAtStart);
    // At start the first by name wins, so all have to be there before any is offered.
    if (isAtStart && this.mounting.size) {
      await Promise.all(this.mounting);
      volumes = await listVolumes();
    }
    this.sticks = volumes.flatMap((volume): Stick[] => {
      const [id, name, root] = [idOf(volume), nameOf(volume), volume.mountPoint];
      return root
        ? [{ id, name, root, ...(this.attached.get(id)?.wasThereAtStart && { wasThereAtStart: true }) }]
        : [];
    });
  }

  private attend(volume: RemovableVolume, isAtStart: boolean): void {
    const graceMs = process.env.XDG_CURRENT_DESKTOP && !isAtStart ? DESKTOP_GRACE_MS : 0;
    const attached = this.attached.get(idOf(volume)) ?? {
      volume,
      wasThereAtStart: isAtStart,
      dueMs: performance.now() + graceMs,
      access: 'read',
      refusals: 0,
      state: 'waiting',
    };
    this.attached.set(idOf(volume), attached);
    if (volume.mountPoint) attached.state = 'mounted';
    if (!isDue(attached)) return;
    const mounting = this.mount(volume, attached).finally(() => this.mounting.delete(mounting));
    this.mounting.add(mounting);
  }

  private async mount(volume: RemovableVolume, attached: Attached): Promise<void> {
    attached.state = 'mounting';
    try {
      attached.unmount = await mountVolume(volume);
    } catch (thrown) {
      attached.state = 'waiting';
      attached.dueMs =
        performance.now() + (RETRY_PAUSES_MS[attached.refusals] ?? Math.max(...RETRY_PAUSES_MS));
      if (++attached.refusals !== REFUSALS_TO_TELL) return;
      const fix =
        'Install udisks2 and allow this user to mount (see docs/cards.md). It is tried again by itself.';
      this.warn('not-mounted', `the stick ${nameOf(volume)} cannot be mounted (${causeOf(thrown)}). ${fix}`);
    }
  }

  /** Mounts it anew, since neither udisks nor FUSE can remount. A desktop's own mount is left alone. */
  private async remount(attached: Attached | undefined, access: Access): Promise<void> {
    if (!attached?.unmount || attached.access === access) return;
    const { volume, unmount } = attached;
    attached.access = access;
    try {
      await unmount();
      attached.unmount = await mountVolume(volume, access).catch(() => mountVolume(volume));
    } catch (thrown) {
      // If it has been left unmounted, that is no eject.
      Object.assign(attached, { state: 'waiting', access: 'read' });
      const purpose = access === 'write' ? 'for writing' : 'again';
      this.warn(
        'not-mounted',
        `the stick ${nameOf(volume)} cannot be mounted ${purpose} (${causeOf(thrown)}).`,
      );
    }
  }

  private async release(id: string): Promise<void> {
    const unmount = this.attached.get(id)?.unmount;
    this.attached.delete(id);
    await unmount?.().catch(() => undefined);
  }
}
