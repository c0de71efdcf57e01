import { homedir } from 'node:os';
import { basename, isAbsolute, join } from 'node:path';
import pLimit from 'p-limit';
import { BEFORE_FOLDER } from '../../core/card/names';
import { counted } from '../../core/problem';
import type { Answer, OutAction, StickView } from '../../core/studio/messages';
import { refuse } from '../../core/studio/steps';
import { keepApart, publish } from '../content/publish';
import { WebFolder } from '../content/web-folder';
import { DiskVolume } from '../drives/disk-volume';
import type { Stick, StickSource } from '../drives/stick';
import { stickSource } from '../drives/stick-source';
import { readOrMakeKey } from '../settings/key-file';
import { publicKeyOf } from '../settings/update-keys';
import { freeBytesIn } from '../system/free-space';
import { isIn } from '../system/is-in';
import { makeFolder } from '../system/make-folder';
import { plainCause } from '../system/system-errors';
import { writeToStick, type Progress } from './stick-writer';

function wholePath(typed: string, what: string): string {
  const path = typed
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .replace(/^~(?=$|[/\\])/, homedir);
  return isAbsolute(path)
    ? path
    : refuse(`give the whole path of ${what}, such as ${join(homedir(), 'signs')}`);
}

/** Takes the card out of the studio: onto a stick, or into a web folder. */
export class WaysOut {
  /** Only while the page asks for sticks, since it may mount them. */
  private source: StickSource | undefined;
  private readonly inTurn = pLimit(1);

  constructor(
    /** With the folders of all its screens. */
    private readonly root: string,
    private readonly dataDir: string,
    private readonly watchedFolder: string,
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws why it is refused. */
  act(action: OutAction, progress: Progress): Promise<Answer> {
    return this.inTurn(async () => {
      if (action.do === 'publish') return this.publish(action.folder, action.key, progress);
      if (action.do === 'write-stick') return this.write(action.stick, progress);
      if (action.do === 'list-sticks')
        return { sticks: await Promise.all((await this.sticks()).map(viewOf)) };
      await this.release();
      return {};
    });
  }

  private async sticks(): Promise<Stick[]> {
    this.source ??= stickSource(this.watchedFolder, (_, message) => this.warn(message));
    return (await this.source.list()).filter(({ root }) => !isIn(root, this.root) && !isIn(this.root, root));
  }

  private async release(): Promise<void> {
    await this.source?.close();
    this.source = undefined;
  }

  private async write(id: string, progress: Progress): Promise<Answer> {
    const find = async (): Promise<Stick> =>
      (await this.sticks()).find((stick) => stick.id === id) ?? refuse('that stick is no longer there');
    const stick = await find();
    await this.source?.allowWriting?.(stick);
    // Mounting it for writing may have moved it.
    const { copied, setAside } = await writeToStick(new DiskVolume(this.root), (await find()).root, progress)
      .catch((thrown: unknown) => refuse(`the card was not written to ${stick.name}: ${plainCause(thrown)}`))
      .finally(() => this.release());
    const moved = setAside
      ? ` ${counted(setAside, 'earlier file')} went into its folder ${BEFORE_FOLDER}.`
      : '';
    return {
      said: `Copied ${counted(copied, 'file')} to ${stick.name}, and read them back.${moved} It is safe to pull the stick.`,
    };
  }

  private async publish(typedFolder: string, typedKey: string, progress: Progress): Promise<Answer> {
    const { root, dataDir } = this;
    const folder = new WebFolder(wholePath(typedFolder, 'the web folder'));
    const keyFile = typedKey.trim() ? wholePath(typedKey, 'the key') : join(dataDir, 'publish-key.pem');
    keepApart(root, folder.root, keyFile);
    await makeFolder(dataDir, 0o700);
    const [{ key, isNew }, before] = [await readOrMakeKey(keyFile), await folder.read()];
    if (before && before.publicKey !== publicKeyOf(key))
      refuse(
        'that folder was published with another key, so its players would refuse this card. Name that key',
      );
    const options = { key, name: basename(root), progress: (share: number) => progress('Publishing', share) };
    const { revision, publicKey, newFiles } = await publish(root, folder, options);
    const made = isNew ? ` Its key is the new file ${keyFile}: keep a copy of that.` : '';
    return {
      said: `Published revision ${revision}, with ${counted(newFiles, 'new file')}.${made}`,
      publicKey,
    };
  }
}

const viewOf = async ({ id, name, root }: Stick): Promise<StickView> => ({
  id,
  name,
  freeBytes: await freeBytesIn(root).catch(() => 0),
});
