import { kindByName } from '../../card/names';
import type { Showing } from '../../script/runtime/link';
import type { Choice } from '../../show/program';
import { POOL } from '../../stage/pool';

const MOST_PRELOADED = 4;
const MOST_FILES = 5000;

/** Guesses what a script will ask for next, since it cannot say. */
export class Expectations {
  /** Those that it names or lists, then those that it turned out to play. */
  private readonly files: string[];
  private readonly shownAs = new Map<string, Showing>();
  private showings: Showing[] = [];
  private preloaded: string[] = [];
  private first: string | undefined;
  private last: string | undefined;

  constructor(known: string[]) {
    this.files = known;
  }

  setShowings(showings: Showing[]): void {
    this.showings = showings;
  }

  preload(file: string, showing: Showing): void {
    this.remember(file, showing);
    this.preloaded = [file, ...this.preloaded].slice(0, MOST_PRELOADED);
  }

  played(file: string, showing: Showing): void {
    this.remember(file, showing);
    this.preloaded = this.preloaded.filter((other) => other !== file);
    [this.first, this.last] = [this.first ?? file, file];
  }

  /** Likeliest first: what it preloaded, its first picture, and those that it names after the last one. */
  choices(looping: string[]): Choice[] {
    const { files, first, last } = this;
    const after = last === undefined ? 0 : files.indexOf(last) + 1;
    const ordered = new Set([
      ...this.preloaded,
      ...(first === undefined ? [] : [first]),
      ...files.slice(after),
      ...files.slice(0, after),
    ]);
    const choices: Choice[] = [];
    for (const file of ordered) {
      const { look } =
        this.shownAs.get(file) ?? this.showings.find(({ kind }) => kind === kindByName(file)) ?? {};
      if (look && !looping.includes(file) && choices.push({ content: { file }, look }) === 2 * POOL.items)
        break;
    }
    return choices;
  }

  private remember(file: string, { kind, look }: Showing): void {
    const { files, shownAs } = this;
    if (!files.includes(file)) files.push(file);
    shownAs.delete(file);
    shownAs.set(file, { kind, look });
    for (const [oldest] of shownAs) if (shownAs.size > 4 * POOL.items) shownAs.delete(oldest);
    if (files.length > MOST_FILES) files.shift();
  }
}
