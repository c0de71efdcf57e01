import type { Look } from '../../card/look';
import type { Card } from '../../load/card';
import { isSoundOnly, type MediaKind } from '../../media-kinds';
import { wholeFile } from '../../problem';
import { newScript } from '../../script/load';
import type { PlayerControls } from '../../script/runtime/link';
import { DEFAULT_CONTROLS } from '../../stage/layers';
import type { ItemReport, PositionReport } from '../../stage/messages';
import type { Host } from '../host/host';
import type { Run } from '../host/run';
import { ScriptStage } from './script-stage';

const PLAYERS = { picture: 1, sound: 2 };

/** Plays files for the shell, as a script with one player of pictures and one of sound would. */
export class ManualRun implements Run {
  readonly places = [];
  readonly script = undefined;
  private readonly stage: ScriptStage;

  constructor(card: Card, host: Host) {
    this.stage = new ScriptStage(card, newScript(null), { ...host, preloads: false }, () => undefined);
  }

  get lookingUp(): Promise<void> | undefined {
    return this.stage.driver.lookingUp;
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
    const player = isSoundOnly(request) ? PLAYERS.sound : PLAYERS.picture;
    return (await this.stage.play(player, request, playbackAt(look.volume))) !== null;
  }

  setVolume(volume: number): void {
    for (const player of Object.values(PLAYERS)) this.stage.adjust(player, playbackAt(volume));
  }

  input(): void {
    // It waits for no input.
  }

  fromStage(report: ItemReport | PositionReport): void {
    this.stage.fromStage(report);
  }

  filePrepared(): void {
    // It loads nothing ahead.
  }

  stop(): void {
    this.stage.close();
  }
}

const playbackAt = (volume: number): PlayerControls => ({
  ...DEFAULT_CONTROLS,
  depth: 1,
  gain: volume / 100,
  loop: 'off',
  timecodes: [],
});
