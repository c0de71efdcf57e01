import { checkFile, type CheckedFile } from '../../check/check-card';
import type { Card } from '../../load/card';
import type { Choice, Content } from '../../show/program';
import type { Host } from '../host/host';
import { itemFor } from './items';

/** Empty for what is no file. */
export const fileOf = (content: Content): string => ('file' in content ? content.file : '');

/**
 * Looks up what an input may call for, and has the stage load it. A clip that has yet to be converted is
 * left until it has been: converting it now would be at the cost of what is on the screen.
 */
export class Preloader {
  /** Resolves when the stage has been told. */
  lookingUp: Promise<void> | undefined;
  private choices: Choice[] = [];
  private found = new Map<string, CheckedFile>();
  private isOutdated = false;

  constructor(
    private readonly card: Card,
    private readonly host: Host,
  ) {}

  preload(choices: Choice[]): void {
    this.choices = choices;
    this.refresh();
  }

  /** This file has been converted. */
  reconsider(file: string): void {
    if (!this.found.has(file) && this.choices.some(({ content }) => fileOf(content) === file)) this.refresh();
  }

  find(content: Content): CheckedFile | undefined {
    return this.found.get(fileOf(content));
  }

  forget(file: string): void {
    this.found.delete(file);
  }

  /** The file has changed. */
  renew(file: string): void {
    this.forget(file);
    this.refresh();
  }

  private refresh(): void {
    this.isOutdated = true;
    if (this.choices.length) this.lookingUp ??= this.lookUp();
  }

  private async lookUp(): Promise<void> {
    do await this.lookUpOnce();
    while (this.isOutdated);
    this.lookingUp = undefined;
  }

  private async lookUpOnce(): Promise<void> {
    const { card, host, choices } = this;
    this.isOutdated = false;
    for (const file of choices.map(({ content }) => fileOf(content))) {
      if (choices !== this.choices) break;
      if (this.found.has(file) || !(await card.media.isAtHand(file))) continue;
      const checked = await checkFile(card, file);
      if (checked.media) this.found.set(file, checked);
    }
    const wanted = new Set(this.choices.map(({ content }) => fileOf(content)));
    this.found = new Map([...this.found].filter(([file]) => wanted.has(file)));
    const items = this.choices.flatMap((choice) => {
      const checked = this.find(choice.content);
      return (checked && itemFor(0, { ...choice, follows: false }, checked, host.defaultCanvas)) ?? [];
    });
    if (items.length) host.tellStage({ type: 'preload', items });
  }
}
