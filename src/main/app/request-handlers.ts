import type { PlayerStatus } from '../../core/fleet/status';
import { deviceHandlers } from '../control/device-requests';
import type { Handlers, PlayerDescription } from '../control/requests';
import type { DeviceMonitor } from '../devices/device-monitor';
import type { LiveSettings } from '../settings/live-settings';
import { parseKey } from '../settings/settings-table';
import type { RegistryStore } from '../store/registry-store';
import type { Updater } from '../updates/updater';
import type { PlayingParts } from './wire-playing';

interface HandlerParts {
  playing: PlayingParts;
  settings: LiveSettings;
  registryStore: RegistryStore;
  deviceMonitor: DeviceMonitor;
  updater: Updater;
  describe: () => Promise<PlayerDescription>;
  status: () => Promise<PlayerStatus>;
  saveReport: () => Promise<string>;
  restart: () => void;
  quit: () => void;
}

const IDENTIFY_MS = 30_000;

const doing = (work: () => Promise<void> | void) => async (): Promise<null> => {
  await work();
  return null;
};

/** Says which part of the player answers each control request. */
export function requestHandlers(parts: HandlerParts): Handlers {
  const { settings, registryStore, updater } = parts;
  const { sound, keeper, screen, group } = parts.playing;
  return {
    ...deviceHandlers(parts.deviceMonitor),
    'describe-player': parts.describe,
    'read-settings': settings.read,
    'change-setting': async ({ key, value }) => {
      await settings.change(parseKey(key), value);
      return settings.read();
    },
    'read-registry': () => registryStore.registry.toJSON(),
    'erase-registry': ({ section, key }) => registryStore.erase(section, key),
    'list-outputs': () => sound.outputs.listed ?? [],
    'install-update': ({ path }) => updater.install(path),
    'keep-stick': doing(() => keeper.confirm()),
    'restore-kept': doing(() => keeper.restore()),
    'test-tone': doing(() => screen.stage.send({ type: 'test-tone' })),
    identify: doing(() => group.member.identify(IDENTIFY_MS)),
    status: parts.status,
    'test-lamps': () => parts.deviceMonitor.testLamps(),
    'save-report': parts.saveReport,
    restart: doing(parts.restart),
    quit: doing(parts.quit),
  };
}
