import { readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import compare from 'semver/functions/compare.js';
import { causeOf } from '../../core/problem';
import { parsePublicKey } from '../settings/update-keys';
import { findDamage, TreeWriter } from '../store/file-tree';
import { VersionedFolders } from '../store/versioned-folders';
import { VERSION } from '../system/app-files';
import { plainCause } from '../system/system-errors';
import {
  APP_FOLDER,
  LARGEST_UPDATE_BYTES,
  MANIFEST,
  openUpdate,
  parseManifest,
  Refused,
  type Manifest,
  type Update,
} from './update-file';

export interface AppSlot {
  number: number;
  version: string;
  root: string;
}

/** An update that was passed over. The player puts it aside once it has itself got as far as a picture. */
export interface PassedOver {
  slot: number;
  why: 'failed' | 'damaged';
}

/** It is the version that is there already. */
export class NothingNew extends Refused {}

export const RAISE_VERSION = 'To install it anyway, give it a higher version with "vitrine update make --as"';

const MOST_PUT_ASIDE = 3;

async function readUpdate(path: string, key: string): Promise<Update> {
  const publicKey = parsePublicKey(key);
  if (!publicKey)
    throw new Refused('update.key is not set, so updates are off. "vitrine update key" makes a key');
  const bytes = await stat(path)
    .then((found) => (found.isFile() && found.size <= LARGEST_UPDATE_BYTES ? readFile(path) : undefined))
    .catch((thrown: unknown) => {
      throw new Refused(`it cannot be read: ${plainCause(thrown)}`);
    });
  if (!bytes) throw new Refused('it is no Vitrine update');
  return openUpdate(bytes, publicKey);
}

/** The updates in a data folder. The installed app is never written to, and is what is left when all else fails. */
export class AppSlots {
  private readonly folders: VersionedFolders;

  constructor(
    dataDir: string,
    private readonly ownVersion = VERSION,
  ) {
    this.folders = new VersionedFolders(join(dataDir, 'updates-v1'));
  }

  /** The newest that is whole, and newer than the app that asks. */
  async choose(
    passedOver: number[] = [],
  ): Promise<{ slot?: AppSlot; damaged: { number: number; cause: string }[] }> {
    const damaged: { number: number; cause: string }[] = [];
    // Root is not to run what another user can write.
    const owner = (await stat(this.folders.folder).catch(() => undefined))?.uid;
    if (process.getuid && owner !== process.getuid()) return { damaged };
    for (const number of this.folders.numbers().filter((one) => !passedOver.includes(one))) {
      try {
        const { version, files } = await this.manifestOf(number);
        if (compare(version, this.ownVersion) <= 0) continue;
        const root = join(this.folders.path(number), APP_FOLDER);
        const damage = await findDamage(root, files);
        if (damage) throw new Error(damage);
        return { slot: { number, version, root }, damaged };
      } catch (thrown) {
        damaged.push({ number, cause: causeOf(thrown) });
      }
    }
    return { damaged };
  }

  async versions(why?: PassedOver['why']): Promise<string[]> {
    const manifests = this.folders
      .numbers(why)
      .map((number) => this.manifestOf(number, why).catch(() => undefined));
    return (await Promise.all(manifests)).flatMap((manifest) => manifest?.version ?? []);
  }

  async putAside({ slot, why }: PassedOver): Promise<void> {
    if (this.folders.numbers().includes(slot)) await this.folders.putAside(slot, why, MOST_PUT_ASIDE);
  }

  /** Gives the version that the next start will run. `fallback` is the slot to go back to. Throws `Refused`. */
  async install(path: string, key: string, fallback = this.folders.numbers()[0]): Promise<string> {
    const update = await readUpdate(path, key);
    await this.refuseUnlessNew(update);
    const { manifest, manifestBytes, files } = update;
    const fill = async (draft: string): Promise<void> => {
      const writer = new TreeWriter(draft);
      await writer.write(MANIFEST, [manifestBytes]);
      for (const [name, bytes] of files) await writer.write(`${APP_FOLDER}/${name}`, [bytes]);
      await writer.finish();
      const damage = await findDamage(join(draft, APP_FOLDER), manifest.files);
      if (damage) throw new Error(damage);
    };
    const number = await this.folders.add(fill).catch((thrown: unknown) => {
      throw new Refused(`it cannot be stored in the data folder: ${plainCause(thrown)}`);
    });
    await this.folders.keepOnly(number, fallback).catch(() => undefined);
    return manifest.version;
  }

  private async refuseUnlessNew({ manifest }: Update): Promise<void> {
    const { version } = manifest;
    const newest = [this.ownVersion, ...(await this.versions())].sort(compare).at(-1) ?? this.ownVersion;
    if (compare(version, newest) === 0) throw new NothingNew(`${version} is installed already`);
    if (compare(version, newest) < 0)
      throw new Refused(
        `it is ${version}, which is older than the ${newest} that is installed. ${RAISE_VERSION}`,
      );
    for (const number of this.folders.numbers('failed')) {
      const failed = await this.manifestOf(number, 'failed').catch(() => undefined);
      if (JSON.stringify(failed) === JSON.stringify(manifest))
        throw new Refused(`this very update, ${version}, has failed to start here before. Make a mended one`);
    }
  }

  private async manifestOf(number: number, why?: string): Promise<Manifest> {
    return parseManifest(await readFile(join(this.folders.path(number, why), MANIFEST)));
  }
}
