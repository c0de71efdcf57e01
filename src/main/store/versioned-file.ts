import { readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as z from 'zod/mini';
import { parseJson } from '../../core/json';
import { makeFolder } from '../system/make-folder';
import { renamePatiently } from '../system/rename';
import { errorCode } from '../system/system-errors';
import { replaceAtomically } from '../system/write-atomically';

/** A JSON file with a `version`, which only its owner can read. It is replaced whole, one save at a time. */
export class VersionedFile<Content extends object> {
  private saving = Promise.resolve();

  constructor(
    readonly path: string,
    private readonly version: number,
    private readonly schema: z.ZodMiniType<Content>,
  ) {}

  /** Undefined if there is no such file. Throws if it cannot be read. */
  async read(): Promise<Content | undefined> {
    const text = await readFile(this.path, 'utf8').catch((thrown: unknown) => {
      if (!['ENOENT', 'ENOTDIR'].includes(errorCode(thrown) ?? '')) throw thrown;
    });
    if (text === undefined) return undefined;
    const json = parseJson(text);
    const version = z.object({ version: z.number() }).safeParse(json).data?.version ?? 0;
    if (version > this.version) throw new Error('a later release of Vitrine wrote it');
    const content = version === this.version ? this.schema.safeParse(json).data : undefined;
    if (!content) throw new Error('it is damaged');
    return content;
  }

  save(content: Content): Promise<void> {
    const text = `${JSON.stringify({ version: this.version, ...content })}\n`;
    const saved = this.saving.then(async () => {
      await makeFolder(dirname(this.path), 0o700);
      await replaceAtomically(this.path, (draft) => writeFile(draft, text, { flag: 'wx', mode: 0o600 }));
    });
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  /** One that cannot be read is kept, with "damaged" in its name. */
  putAside(): Promise<void> {
    return renamePatiently(this.path, this.path.replace(/json$/, `damaged-${Date.now()}.json`));
  }
}
