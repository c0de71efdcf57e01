import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeEvent } from '../../core/events';
import { error, problemAt, warning, wholeFile, type Finding, type Problem } from '../../core/problem';
import { waitForDisplay } from '../display/display-server';
import { profileFolder } from '../store/data-folder';
import { VERSION } from '../system/app-files';
import { AppSlots, type AppSlot, type PassedOver } from '../updates/app-slots';
import type { AttemptOutcome } from './attempt';
import type { LaunchOptions, PlayOptions } from './launch-options';

/** The player's program is absent, or ends before it reaches the display. */
export class CannotStart extends Error {}

const MOST_FAILED_STARTS = 3;
/** Keeps a player that cannot stay up from taking the whole machine. */
const LEAST_BETWEEN_STARTS_MS = 1000;

const tell = (text: string): void => console.log(describeEvent({ type: 'status', text }));

const aboutPlayer = (finding: Finding): Problem => problemAt(wholeFile('the player'), finding);

/**
 * Keeps a player running. Only a crash or hang that it has seen itself counts as a failed start, and it stores
 * nothing, so a power cut never does. Nor does a display that is away.
 */
export class Supervisor {
  private readonly slots: AppSlots;
  private passedOver: PassedOver[] = [];
  private untold: Problem[] = [];
  private failedStarts = 0;
  private safeMode: string | undefined;
  private hasRun = false;

  constructor(
    private readonly options: PlayOptions & { givesUp?: boolean },
    private readonly attempt: (options: LaunchOptions) => Promise<AttemptOutcome>,
    private readonly pauseMs = LEAST_BETWEEN_STARTS_MS,
  ) {
    this.slots = new AppSlots(options.dataDir);
  }

  /** Resolves when the operator quits, or `stopping` has ended the player. Throws `CannotStart`, or any error once it gives up. */
  async run(stopping: AbortSignal): Promise<void> {
    for (;;) {
      const startMs = performance.now();
      const slot = this.safeMode ? undefined : await this.chooseSlot();
      const { options, passedOver, safeMode, untold } = this;
      const outcome = await this.attempt({ ...options, slot, passedOver, safeMode, problems: untold });
      if (stopping.aborted || outcome.wish === 'quit') return;
      // A kiosk has nobody to tell, and its display may be about to come.
      if (outcome.couldNotRun && !this.hasRun && !options.kiosk) throw new CannotStart(outcome.cause);
      this.hasRun = true;
      const hadNoDisplay = !outcome.wish && (await waitForDisplay(stopping, tell));
      if (stopping.aborted as boolean) return;
      await this.judge(hadNoDisplay ? { ...outcome, lackedDisplay: true } : outcome, slot);
      await sleep(Math.max(0, startMs + this.pauseMs - performance.now()));
    }
  }

  private async chooseSlot(): Promise<AppSlot | undefined> {
    const { slot, damaged } = await this.slots.choose(this.passedOver.map((passed) => passed.slot));
    for (const { number, cause } of damaged) {
      this.passedOver.push({ slot: number, why: 'damaged' });
      const message = `an update in the data folder is damaged (${cause}), and is put aside. The version before it runs. Install the update again.`;
      this.untold.push(aboutPlayer(warning('damaged-update', message)));
    }
    return slot;
  }

  private async judge(outcome: AttemptOutcome, slot: AppSlot | undefined): Promise<void> {
    const { wish, wasUp, lackedDisplay } = outcome;
    const cause = lackedDisplay ? 'its display was away' : outcome.cause;
    if (wasUp || wish) [this.failedStarts, this.untold] = [0, []];
    if (wish && this.safeMode) this.leaveSafeMode();
    if (wish) return;
    const stopped = aboutPlayer(warning('player-restarted', `it stopped (${cause}), and was started again.`));
    tell(`The player stopped (${cause}), and is started again.`);
    this.untold = [...this.untold, stopped].slice(-10);
    if (wasUp || lackedDisplay) return;
    // It holds nothing of ours, and a damaged one can stop Chromium.
    await rm(profileFolder(this.options.dataDir), { recursive: true, force: true }).catch(() => undefined);
    if (++this.failedStarts < MOST_FAILED_STARTS) return;
    this.failedStarts = 0;
    const failed = `failed to start ${MOST_FAILED_STARTS} times in a row (${cause})`;
    if (this.safeMode && this.options.givesUp) throw new Error(`the player ${failed}, in safe mode too.`);
    if (this.safeMode) this.leaveSafeMode();
    else if (!slot) this.safeMode = `Vitrine ${VERSION} ${failed}.`;
    else {
      this.passedOver.push({ slot: slot.number, why: 'failed' });
      const message = `the update to ${slot.version} ${failed}. The version before it runs. Make a mended update.`;
      this.untold.push(aboutPlayer(error('update-failed', message)));
    }
  }

  /** If the installed app failed too, the updates were not at fault. */
  private leaveSafeMode(): void {
    [this.safeMode, this.passedOver] = [undefined, []];
  }
}
