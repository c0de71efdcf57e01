import type { Cancel } from '../../clock';
import type { ScriptInput } from '../../script/runtime/link';
import type { PlayerSide } from '../../script/runtime/player-part';
import { PARTS } from '../../script/session/built-ins';

/** The player's parts of the classes that one script uses. */
export class ScriptParts {
  /** Undefined until the script has joined a group. */
  groupTime: (() => number) | undefined;
  private readonly made = new Map<string, object>();
  private toFree: Cancel[] | undefined = [];

  constructor(
    private readonly side: Omit<PlayerSide<never>, 'tell' | 'onClose' | 'useGroupTime'>,
    private readonly tell: (input: ScriptInput) => void,
  ) {}

  named(part: string): object | undefined {
    const made =
      this.made.get(part) ??
      PARTS.get(part)?.make({
        ...this.side,
        tell: (news) => this.tell({ type: 'news', part, news }),
        onClose: (free) => this.toFree?.push(free) ?? free(),
        useGroupTime: (now) => (this.groupTime = now),
      });
    if (made) this.made.set(part, made);
    return made;
  }

  close(): void {
    const { toFree = [] } = this;
    this.toFree = this.groupTime = undefined;
    for (const free of toFree) free();
  }
}
