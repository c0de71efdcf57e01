import type { KeyObject } from 'node:crypto';
import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { compareNames, isLitter } from '../../core/card/names';
import { bytesOf, revisionSchema } from '../../core/content/revision';
import { isPlainName, PLAIN_NAME_HELP, type Asked, type ChannelView } from '../../core/fleet/messages';
import { quote, type Problem } from '../../core/problem';
import { problemsToPublish, publish } from '../content/publish';
import { MANIFEST, readRevision } from '../content/signed-revision';
import { WebFolder } from '../content/web-folder';
import type { MediaEngine } from '../media/media-engine';
import { publicKeyOf } from '../settings/update-keys';
import { makeFolder } from '../system/make-folder';
import { plainCause } from '../system/system-errors';
import { Upload } from './upload';

/** Beside the channels, so that a file which one of them has already can be linked. */
const UPLOADS = '.uploads';
const MOST_PROBLEMS = 100;

interface Channel {
  view: ChannelView;
  folder: WebFolder;
  /** Of its manifest, as it was last read. */
  stamp?: string;
  publicKey?: string | undefined;
  upload?: Upload | undefined;
}

interface ChannelParts {
  key: KeyObject;
  engine: MediaEngine;
  /** It has a new revision, from the page or from `vitrine publish`. */
  changed(name: string): void;
}

/** The web folders in the fleet's folder. */
export class Channels {
  private readonly byName = new Map<string, Channel>();
  private readonly ownKey: string;

  constructor(
    private readonly root: string,
    private readonly parts: ChannelParts,
  ) {
    this.ownKey = publicKeyOf(parts.key);
  }

  get views(): ChannelView[] {
    return [...this.byName.values()].map(({ view }) => view).sort((a, b) => compareNames(a.name, b.name));
  }

  /** Undefined if there is no such channel. */
  folderOf(name: string): string | undefined {
    return this.byName.get(name)?.folder.root;
  }

  /** What a player of this channel has to trust. */
  publicKeyOf(name: string): string {
    return this.get(name).publicKey ?? this.ownKey;
  }

  /** Reads what has changed on the disk. */
  async look(): Promise<void> {
    const entries = await readdir(this.root, { withFileTypes: true }).catch(() => []);
    const names = entries.flatMap((entry) => (entry.isFile() || isLitter(entry.name) ? [] : entry.name));
    for (const name of this.byName.keys()) if (!names.includes(name)) this.byName.delete(name);
    for (const name of names) {
      const view = { name, history: [], hasOtherKey: false, work: null, outcome: null };
      const channel = this.byName.get(name) ?? { view, folder: new WebFolder(join(this.root, name)) };
      this.byName.set(name, channel);
      await this.read(channel);
    }
  }

  async add(name: string): Promise<void> {
    if (!isPlainName(name)) throw new Error(PLAIN_NAME_HELP);
    await makeFolder(join(this.root, name));
    await this.look();
  }

  async beginUpload({ channel: name, files }: Asked<'begin-upload'>): Promise<Upload> {
    const channel = this.toChange(name);
    const earlier = channel.upload;
    const upload = (channel.upload = new Upload(join(this.root, UPLOADS), files));
    channel.view.outcome = null;
    await earlier?.discard();
    await upload.begin(channel.folder);
    return upload;
  }

  findUpload(id: string): Upload {
    const upload = [...this.byName.values()].find((channel) => channel.upload?.id === id)?.upload;
    if (!upload) throw new Error('Another upload has taken the place of this one. Choose the card again.');
    return upload;
  }

  /** It goes on by itself, and tells how far it is in the channel's view. */
  publish({ channel: channelName, upload: id, name, from, force }: Asked<'publish'>): void {
    const channel = this.toChange(channelName);
    const { upload, view, folder } = channel;
    if (upload !== this.findUpload(id) || upload.needed.size)
      throw new Error('Not all of the card has come yet.');
    if (from && !revisionSchema.shape.from.safeParse(from).success)
      throw new Error('That is no date and time.');
    const { key, engine } = this.parts;
    void this.work(channel, async (problems) => {
      view.work = { step: 'Checking', share: 0 };
      problems.push(...(await problemsToPublish(upload.root, engine)));
      if (!force && problems.some(({ severity }) => severity === 'error')) return undefined;
      const progress = (share: number): void => void (view.work = { step: 'Publishing', share });
      const { revision } = await publish(upload.root, folder, {
        name,
        key,
        progress,
        from: from || undefined,
      });
      channel.upload = undefined;
      await upload.discard();
      return `Revision ${revision} is published.`;
    });
  }

  /** Players take only a higher number, so the earlier card is published again under one. */
  goBack({ channel: name, revision }: Asked<'go-back'>): Promise<void> {
    const channel = this.toChange(name);
    return this.work(channel, async () => {
      const earlier = (await channel.folder.history()).find((one) => one.revision === revision);
      if (!earlier) throw new Error(`revision ${revision} is no longer kept.`);
      // The folder may be one that others can write to, and what is in it must not get a signature that it never had.
      readRevision(earlier.text, this.parts.key);
      const again = await channel.folder.release({ ...earlier, from: undefined }, this.parts.key);
      return `Revision ${revision} is published again, as revision ${again}.`;
    });
  }

  discardUploads(): Promise<void> {
    return rm(join(this.root, UPLOADS), { recursive: true, force: true });
  }

  /** `step` gives what to tell, or nothing if the card has errors. */
  private async work(
    channel: Channel,
    step: (problems: Problem[]) => Promise<string | undefined>,
  ): Promise<void> {
    const problems: Problem[] = [];
    channel.view.work = { step: 'Publishing', share: 0 };
    channel.view.outcome = null;
    const outcome = await step(problems).then(
      (told) => ({
        ok: told !== undefined,
        mayForce: !told,
        message: told ?? 'Nothing was published, as the card has errors.',
      }),
      (thrown: unknown) => ({
        ok: false,
        mayForce: false,
        message: `Nothing was published: ${plainCause(thrown)}`,
      }),
    );
    await this.read(channel);
    Object.assign(channel.view, {
      work: null,
      outcome: { ...outcome, problems: problems.slice(0, MOST_PROBLEMS) },
    });
  }

  private async read(channel: Channel): Promise<void> {
    const { folder, view, stamp: before } = channel;
    const found = await stat(join(folder.root, MANIFEST)).catch(() => undefined);
    const stamp = found ? `${found.ino} ${found.size} ${found.mtimeMs}` : '';
    if (stamp === before) return;
    const history = await folder.history();
    [channel.stamp, channel.publicKey] = [stamp, history[0]?.publicKey];
    view.hasOtherKey = (channel.publicKey ?? this.ownKey) !== this.ownKey;
    view.history = history.map(({ revision, name, publishedAt, from = null, files }) => ({
      ...{ revision, name, publishedAt, from, files: files.length, bytes: bytesOf(files) },
    }));
    if (history.length) this.parts.changed(view.name);
  }

  private get(name: string): Channel {
    const channel = this.byName.get(name);
    if (!channel) throw new Error(`There is no channel ${quote(name)}.`);
    return channel;
  }

  private toChange(name: string): Channel {
    const channel = this.get(name);
    if (channel.view.work) throw new Error('A card is being published to this channel just now.');
    if (channel.view.hasOtherKey)
      throw new Error('This channel is signed with another key. Start the fleet with --key and that file.');
    return channel;
  }
}
