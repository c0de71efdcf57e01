import type { Cancel } from '../../core/clock';
import type { Log } from '../../core/events';
import type { Restart } from './setting';
import type { SettingsStore } from './settings-store';
import { describeValue, SETTINGS, type SettingKey, type Settings } from './settings-table';

/** It may give a promise, which the change then waits for. */
type Follower = (restarts: Restart | undefined) => unknown;

/** The settings of a running player. Every change goes through here, so that all its parts hear of it. */
export class LiveSettings {
  readonly read = (): Settings => this.store.current;
  private readonly followers = new Set<Follower>();

  constructor(
    private readonly store: Pick<SettingsStore, 'current' | 'change'>,
    private readonly log: Log,
  ) {}

  onChange(follower: Follower): Cancel {
    this.followers.add(follower);
    return () => this.followers.delete(follower);
  }

  /** Throws at once if the value cannot be stored. The promise is for the change to take effect. */
  change(key: SettingKey, value: unknown): Promise<unknown> {
    this.store.change(key, value);
    this.log({ type: 'status', text: `${key} is now ${describeValue(key, this.store.current[key])}.` });
    return Promise.all([...this.followers].map((follow) => follow(SETTINGS[key].restarts)));
  }
}
