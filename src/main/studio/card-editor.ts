import { rm } from 'node:fs/promises';
import { CardFiles } from '../../core/card/card-files';
import { isTableName } from '../../core/card/names';
import { quote } from '../../core/problem';
import type { Edit, FileChange } from '../../core/studio/messages';
import { refuse, takeSteps } from '../../core/studio/steps';
import type { DiskVolume } from '../drives/disk-volume';
import { sha256 } from '../store/file-tree';
import { plainCause } from '../system/system-errors';
import { CHANGED, FileSwap, type Version } from './file-swap';

/** A file as the card has it, and the `other` version, which undo and redo put in its place. */
interface Swap {
  file: string;
  stamp: string | null;
  other: Version;
  isLarge: boolean;
}

interface Change {
  label: string;
  key: string | undefined;
  swaps: Swap[];
}

const MOST_UNDONE = 200;

const naming = <Result>(file: string, work: Promise<Result>): Promise<Result> =>
  work.catch((thrown: unknown) => refuse(`${quote(file)} was not changed: ${plainCause(thrown)}`));

/** Makes all of the studio's changes to a card, takes them back and makes them again. Each throws why it is refused. */
export class CardEditor {
  private readonly done: Change[] = [];
  private undone: Change[] = [];
  private readonly files: FileSwap;

  constructor(private readonly volume: DiskVolume) {
    this.files = new FileSwap(volume);
  }

  get labels(): { undoes: string | null; redoes: string | null } {
    return { undoes: this.done.at(-1)?.label ?? null, redoes: this.undone.at(-1)?.label ?? null };
  }

  async edit({ label, key, changes }: Edit): Promise<void> {
    const swaps: Swap[] = [];
    for (const change of changes) swaps.push(await naming(change.file, this.swapFor(change)));
    await this.make({ label, key, swaps });
  }

  /** Takes in the file at `path`. */
  async add(file: string, path: string, mayReplace: boolean, about: Omit<Edit, 'changes'>): Promise<void> {
    const stamp = mayReplace ? await this.files.stampOf(file) : null;
    await this.make({
      label: about.label,
      key: about.key,
      swaps: [{ file, stamp, other: { path }, isLarge: true }],
    });
  }

  /** These two give the label of the change. */
  undo(): Promise<string> {
    return this.move(this.done, this.undone, 'undo');
  }

  redo(): Promise<string> {
    return this.move(this.undone, this.done, 'redo');
  }

  close(): Promise<void> {
    return this.files.close();
  }

  private async swapFor(change: FileChange): Promise<Swap> {
    const { stamp } = change;
    // A card ignores case, where this disk may not.
    const file =
      (await new CardFiles(this.volume).placeFor(change.file)) ?? refuse('it leads outside the card');
    if ('text' in change)
      return { file, stamp, isLarge: false, other: change.text === null ? null : Buffer.from(change.text) };
    const bytes = await this.volume.read(file);
    if (sha256(bytes) !== stamp) refuse(CHANGED);
    return {
      file,
      stamp,
      isLarge: false,
      other: takeSteps(bytes, change.steps, isTableName(file)),
    };
  }

  private async make(change: Change): Promise<void> {
    await this.turnOver(change);
    const last = this.done.at(-1);
    const dropped = this.undone.flatMap(({ swaps }) => swaps);
    if (change.key && change.key === last?.key && !dropped.length) {
      last.label = change.label;
      for (const swap of change.swaps) {
        const earlier = last.swaps.find(({ file }) => file === swap.file);
        if (earlier) earlier.stamp = swap.stamp;
        (earlier ? dropped : last.swaps).push(swap);
      }
    } else if (this.done.push(change) > MOST_UNDONE) dropped.push(...(this.done.shift()?.swaps ?? []));
    this.undone = [];
    for (const { other } of dropped) if (other && 'path' in other) await rm(other.path, { force: true });
  }

  private async move(from: Change[], to: Change[], verb: string): Promise<string> {
    const change = from.at(-1) ?? refuse(`there is nothing to ${verb}`);
    await this.turnOver(change);
    to.push(...from.splice(-1));
    change.key = undefined;
    return change.label;
  }

  /** All of its files are swapped, or none. */
  private async turnOver({ swaps }: Change): Promise<void> {
    const turn = async (swap: Swap): Promise<void> => {
      swap.other = await this.files.swap(swap.file, swap.other, swap.isLarge);
      swap.stamp = await this.files.stampOf(swap.file);
    };
    for (const { file, stamp } of swaps) await naming(file, this.files.check(file, stamp));
    for (const [at, swap] of swaps.entries())
      await naming(swap.file, turn(swap)).catch(async (thrown: unknown) => {
        for (const earlier of swaps.slice(0, at)) await turn(earlier);
        throw thrown;
      });
  }
}
