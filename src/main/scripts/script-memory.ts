import { join } from 'node:path';
import * as z from 'zod/mini';
import type { ScriptMemory } from '../../core/script/runtime/script-host';
import { sha256 } from '../store/file-tree';
import { VersionedFile } from '../store/versioned-file';
import { plainCause } from '../system/system-errors';

const VERSION = 1;
const MOST_OWNERS = 100;
const MOST_KEYS = 30_000;

const OWNERS = z.array(z.tuple([z.string(), z.array(z.tuple([z.string(), z.string()]))]));

const idOf = (owner: string): string => sha256(Buffer.from(owner)).slice(0, 16);

/** What scripts have had remembered, in the data folder. Those that have not written for longest are forgotten. */
export class StoredScriptMemory implements ScriptMemory {
  private readonly file;
  private loading: Promise<Map<string, Map<string, string>>> | undefined;
  private isUnsaved = false;
  private saving: Promise<void> | undefined;

  constructor(
    dataDir: string,
    private readonly tell: (text: string) => void,
  ) {
    this.file = new VersionedFile(join(dataDir, 'scripts.json'), VERSION, z.object({ owners: OWNERS }));
  }

  async read(owner: string): Promise<Record<string, string>> {
    return Object.fromEntries((await this.load()).get(idOf(owner)) ?? []);
  }

  write(owner: string, key: string, value: string | undefined): void {
    void this.load().then((owners) => {
      const id = idOf(owner);
      const kept = owners.get(id) ?? new Map<string, string>();
      if (value === undefined) kept.delete(key);
      else if (kept.size < MOST_KEYS) kept.set(key, value);
      owners.delete(id);
      for (const [oldest] of owners.set(id, kept)) if (owners.size > MOST_OWNERS) owners.delete(oldest);
      this.isUnsaved = true;
      this.saving ??= this.save(owners);
    });
  }

  private load(): NonNullable<StoredScriptMemory['loading']> {
    return (this.loading ??= this.file
      .read()
      .catch((thrown: unknown) =>
        this.tell(`${this.file.path} cannot be read, so scripts begin anew: ${plainCause(thrown)}.`),
      )
      .then((stored) => new Map(stored?.owners.map(([id, kept]) => [id, new Map(kept)]))));
  }

  private async save(owners: Map<string, Map<string, string>>): Promise<void> {
    while (this.isUnsaved) {
      this.isUnsaved = false;
      await this.file
        .save({ owners: [...owners].map(([id, kept]) => [id, [...kept]]) })
        .catch((thrown: unknown) => this.tell(`${this.file.path} cannot be written: ${plainCause(thrown)}.`));
    }
    this.saving = undefined;
  }
}
