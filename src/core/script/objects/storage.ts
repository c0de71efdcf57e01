import type { Space } from '../../card/card-files';
import { path } from '../functions/file-functions';
import { keysOf, List } from '../machine/containers';
import { native, type Native, type Result } from '../machine/native';
import { objectClass } from '../runtime/object-class';
import { PlayerPart, type PlayerSide } from '../runtime/player-part';
import type { ScriptRuntime } from '../runtime/runtime';
import { createHandle, Handle } from './handle';
import { SOURCE_METHODS } from './resource';

const STORAGE = new PlayerPart('storage', ({ host }: PlayerSide<never>) => ({
  space: async (): Promise<Space | null> => (await host.volume.space?.().catch(() => undefined)) ?? null,
}));

const isCard = (written: string): boolean => !/^(?!(cf|sd|ata):)\w+:/i.test(written);

class StorageInfo extends Handle {
  constructor(
    runtime: ScriptRuntime,
    readonly space: Space,
  ) {
    super('roStorageInfo', runtime);
  }
}

async function create(runtime: ScriptRuntime, drive: string): Promise<Result> {
  const space = isCard(drive) && (await STORAGE.of(runtime).space());
  return space ? new StorageInfo(runtime, space) : null;
}

const megabytes = (name: string, help: string, bytesOf: (space: Space) => number): Native<StorageInfo> =>
  native(`Get${name}InMegabytes()`, [], help, ({ space }) => Math.floor(bytesOf(space) / 2 ** 20));

export const STORAGE_CLASSES = [
  objectClass<StorageInfo>('roStorageInfo', {
    help: 'Tells of the disk that the card is on, as it was when this was made.',
    create: native('roStorageInfo(path)', [path], 'It fails for any other drive.', create),
    methods: [
      megabytes('Size', 'Its size.', ({ bytes }) => bytes),
      megabytes('Used', 'How much of it is used.', ({ bytes, freeBytes }) => bytes - freeBytes),
      megabytes('Free', 'How much of it is free.', ({ freeBytes }) => freeBytes),
      native('GetBytesPerBlock()', [], 'The size of its blocks.', ({ space }) => space.blockBytes),
      native(
        'GetFileSystemType()',
        [],
        '"fat32", "exfat", "ntfs" or "ext4", or "" if it is not known.',
        ({ space }) => space.fileSystem,
      ),
      native('IsReadOnly()', [], 'Whether it cannot be written.', ({ space }) => space.isReadOnly),
    ],
    ...{ shares: [SOURCE_METHODS], part: STORAGE, isLater: true },
  }),
  objectClass<Handle>('roStorageHotplug', {
    help: 'Tells which drives there are. It sends no events, as a card that comes or goes starts anew.',
    create: createHandle('roStorageHotplug'),
    methods: [
      native(
        'GetStorageStatus(drive)',
        [path],
        'An associative array of `present`, `mounted`, `corrupt` and `checking`. Only the card is there.',
        (_, drive) =>
          keysOf({ present: isCard(drive), mounted: isCard(drive), corrupt: false, checking: false }),
      ),
      native(
        'GetStorages()',
        [],
        'An roArray of the one drive.',
        ({ runtime }) => new List('roArray', [runtime.defaultDrive]),
      ),
    ],
    ...{ shares: [SOURCE_METHODS], isLater: true },
  }),
];
