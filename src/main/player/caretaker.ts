import { withoutRepeatedProblems, type Log } from '../../core/events';
import type { ToStage } from '../../core/stage/messages';
import { VERSION } from '../app-files';
import { MonitorPower } from '../display/monitor-power';
import { hasOwnSession, type Screens } from '../display/screens';
import { XOutputs } from '../display/x-outputs';
import type { Stick } from '../drives/stick';
import { gatherFacts, type FactSources } from '../operator/facts';
import { Operator } from '../operator/operator';
import { listSinks } from '../sound/pulse';
import { isOnWayland } from '../stage-link/chromium-flags';
import type { SettingKey } from '../store/settings-table';
import { tellSupervisor, type Handover } from '../supervision/handover';
import type { Supervised } from '../supervision/supervised';
import { Updater } from '../updates/updater';
import type { PlayerDescription } from './local-socket';
import type { Attendant, Player } from './player';
import { SafeMode } from './safe-mode';
import type { StageInput } from './stage-seat';

export interface CaretakerParts extends Omit<FactSources, 'player'> {
  log: Log;
  life: Pick<Supervised, 'end'>;
  player: () => Player;
  changeSetting: (key: SettingKey, value: unknown) => Promise<void>;
  isShellOpen(): boolean;
}

/** A card need not show anything. One that has run this long on a live stage has started. */
const ANSWERS_FOR_NO_PICTURE = 10;

/** Joins the player to the operator screen, the monitor, updates and the supervisor. */
export class Caretaker implements Attendant {
  readonly operator: Operator;
  readonly updater: Updater;
  readonly safeMode: SafeMode | undefined;
  private readonly outputs: XOutputs | undefined;
  private readonly screens: Screens[];
  private readonly monitor: MonitorPower | undefined;
  private isSavingPower = false;
  private isUp = false;

  constructor(
    private readonly start: Handover,
    private readonly parts: CaretakerParts,
  ) {
    const { settings, log, life, player, changeSetting } = parts;
    const announce = (text: string): void => player().banners.announce(text);
    const restart = (): void => life.end('restart');
    this.outputs = hasOwnSession(start)
      ? new XOutputs(() => settings()['display.screen'], withoutRepeatedProblems(log))
      : undefined;
    this.screens = [this.outputs, parts.screens].flatMap((screens) => screens ?? []);
    this.monitor = start.windowed ? undefined : new MonitorPower(log, start.kiosk);
    this.updater = new Updater(start, { key: () => settings()['update.key'], log, announce, restart });
    this.operator = new Operator({
      ...{ start, settings, changeSetting, announce },
      keeper: () => player().cards.keeper,
      facts: () => gatherFacts({ ...parts, player: player(), screens: this.screens[0] }),
      show: (view) => {
        player().stage.send({ type: 'operator', view });
        this.followPower();
      },
      playTestTone: () => player().stage.send({ type: 'test-tone' }),
      quit: () => life.end('quit'),
    });
    this.safeMode = start.safeMode
      ? new SafeMode(restart, () => parts.isShellOpen() || this.operator.isOpen)
      : undefined;
  }

  toldStage(message: ToStage): void {
    if (message.type === 'screen') this.isSavingPower = message.powerSave;
    else if (message.type === 'reset' && message.notice) this.isSavingPower = false;
    else return;
    this.followPower();
  }

  takes(message: StageInput): boolean {
    if (message.type === 'started') this.cameUp();
    else if (message.type === 'alive') this.stageAnswered();
    else if (message.type === 'operator') void this.operator.act(message.action);
    else if (message.type === 'key' && message.control && message.key.toLowerCase() === 'q')
      this.operator.askToQuit();
    return this.operator.isOpen && (message.type === 'key' || message.type === 'touch');
  }

  refreshStage(): void {
    this.operator.refreshStage();
  }

  async overlook(sticks: Stick[]): Promise<void> {
    await this.updater.lookAt(sticks);
    this.safeMode?.lookAt(sticks);
  }

  async describe(): Promise<PlayerDescription> {
    const { hardwareCodecs, sound, stage, cards, floor } = this.parts.player();
    return {
      sinks: await listSinks(),
      showing: {
        hasStage: stage.isThere,
        card: cards.nowPlaying,
        file: floor.playing ? this.parts.recent.file : '',
        idle: cards.idleNotice && [cards.idleNotice.title, ...cards.idleNotice.lines].join('. '),
      },
      version: VERSION,
      safeMode: this.start.safeMode,
      hardwareCodecs,
      screens: this.screens[0]?.list() ?? [],
      soundOutputs: (sound.outputs.listed ?? []).flatMap(({ device, label }) => (device ? label : [])),
    };
  }

  settingChanged(key: SettingKey): void {
    if (key === 'display.screen') for (const screens of this.screens) screens.follow();
  }

  async close(): Promise<void> {
    this.operator.close();
    this.outputs?.close();
    await this.monitor?.close();
  }

  private followPower(): void {
    this.monitor?.follow(this.isSavingPower && !this.operator.isOpen);
  }

  private stageAnswered(): void {
    const { stage, cards, floor } = this.parts.player();
    // Nor does Wayland give frames to a window that is covered.
    if (this.monitor?.isAsleep || isOnWayland(this.parts.settings()['browser.flags']))
      stage.watch.excuseDrawing();
    if (cards.idleNotice || (floor.playing && stage.watch.answers >= ANSWERS_FOR_NO_PICTURE)) this.cameUp();
  }

  private cameUp(): void {
    if (this.isUp) return;
    this.isUp = true;
    tellSupervisor('up');
    this.updater.playerIsUp();
  }
}
