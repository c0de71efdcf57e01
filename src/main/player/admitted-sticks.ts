import { problemAt, quote, warning, wholeFile } from '../../core/problem';
import { fixedCard } from '../drives/folder-sticks';
import { KeyCheck } from '../drives/keyed-sticks';
import type { Stick, StickSource } from '../drives/stick';
import { stickSource } from '../drives/stick-source';
import { Keeper, type KeeperOwner } from '../keep/keeper';
import type { Settings } from '../store/settings-table';
import type { PlayerOptions } from './player';

export interface SticksOwner extends KeeperOwner {
  logOnce: KeeperOwner['log'];
  /** Sees the operator's sticks at each look, whether or not they play. */
  overlook(sticks: Stick[]): Promise<void>;
}

/** What may play: the sticks that have the operator's key, with a copy in place of those that are kept. */
export class AdmittedSticks implements StickSource {
  readonly invitation: StickSource['invitation'];
  readonly keeper: Keeper | undefined;
  private readonly source: StickSource;
  private readonly keyCheck: KeyCheck;

  constructor(
    { card, dataDir, safeMode }: PlayerOptions,
    settings: Settings,
    private readonly owner: SticksOwner,
  ) {
    const warn = (code: string, message: string): void =>
      owner.logOnce({ type: 'problem', ...problemAt(wholeFile('sticks'), warning(code, message)) });
    this.source = card ? fixedCard(card) : stickSource(settings['drives.watch'], warn);
    this.invitation = this.source.invitation;
    this.keyCheck = new KeyCheck(card ? '' : settings['drives.key'], ({ name }, why) =>
      owner.log({ type: 'status', text: `${quote(name)} is ignored: ${why}.` }),
    );
    this.keeper = settings['drives.keep'] && !card && !safeMode ? new Keeper(dataDir, owner) : undefined;
  }

  async list(): Promise<Stick[]> {
    const sticks = await this.keyCheck.admit(await this.source.list());
    await this.owner.overlook(sticks);
    return this.keeper?.admit(sticks) ?? sticks;
  }

  async allowWriting(stick: Stick): Promise<void> {
    await (stick.isCopy ? this.keeper?.copyIsWrittenTo() : this.source.allowWriting?.(stick));
  }

  async close(): Promise<void> {
    await this.keeper?.close();
    await this.source.close();
  }
}
