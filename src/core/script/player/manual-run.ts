import type { Card } from '../../card/load-card';
import type { Look } from '../../card/look';
import type { MediaKind } from '../../card/names';
import { wholeFile } from '../../problem';
import type { Host } from '../../run/host';
import { DEFAULT_CONTROLS, type ItemReport, type PositionReport } from '../../stage/messages';
import type { Playback } from '../link';
import { newScript } from '../load';
import { ScriptStage } from './script-stage';

const PLAYERS: Record<MediaKind, number> = { video: 1, still: 1, audio: 2 };

/** Plays files for the shell, as a script with one player of pictures and one of sound would. */
export class ManualRun {
  private readonly stage: ScriptStage;

  constructor(card: Card, host: Host) {
    this.stage = new ScriptStage(card, newScript(null), { ...host, preloads: false }, () => undefined);
  }

  /** Gives false if it will not play. */
  async play(kind: MediaKind, path: string, look: Look): Promise<boolean> {
    const request = {
      kind,
      path,
      look: { ...look, volume: 100 },
      place: wholeFile('the shell'),
      turn: 0,
      isAlone: false,
    };
    return (await this.stage.play(PLAYERS[kind], request, playbackAt(look.volume))) !== null;
  }

  setVolume(volume: number): void {
    for (const player of [PLAYERS.video, PLAYERS.audio]) this.stage.adjust(player, playbackAt(volume));
  }

  input(): void {
    // It waits for none.
  }

  fromStage(report: ItemReport | PositionReport): void {
    if (report.type !== 'position') this.stage.run.fromStage(report);
  }

  refreshStage(): void {
    this.stage.run.refreshStage();
  }

  stop(): void {
    this.stage.close();
  }
}

const playbackAt = (volume: number): Playback => ({
  ...DEFAULT_CONTROLS,
  depth: 1,
  gain: volume / 100,
  loop: 'off',
  timecodes: [],
});
