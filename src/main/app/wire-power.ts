import type { StickLog } from '../../core/events';
import type { PowerWish } from '../../core/fleet/commands';
import type { DisplayState } from '../../core/fleet/status';
import type { RealDevices } from '../devices/real-devices';
import type { MonitorPower } from '../display/monitor-power';
import { DisplayPower, type PowerSwitch } from '../power/display-power';
import { Projector } from '../power/projector';
import { SerialDisplay } from '../power/serial-display';
import type { LiveSettings } from '../settings/live-settings';
import { parseProjector } from '../settings/network-settings';
import { realClock } from '../system/real-clock';
import type { PlayingParts } from './wire-playing';

export interface PowerParts {
  state(): DisplayState;
  overrule(wish: PowerWish): void;
  close(): Promise<void>;
}

interface Given {
  settings: LiveSettings;
  log: StickLog;
  devices: RealDevices;
  /** There is none for a window. */
  monitor: MonitorPower | undefined;
}

/** Switches the display in the way that `display.power` names. */
export function wirePower(playing: PlayingParts, { settings, log, devices, monitor }: Given): PowerParts {
  let [terms, isBlack] = ['', false];
  let current: PowerSwitch | undefined;
  const power = new DisplayPower(realClock, {
    switchTo: (isOn) => current?.set(isOn),
    blackOut(now) {
      isBlack = now;
      for (const screen of playing.allScreens()) screen.blackOut(isBlack);
    },
  });
  playing.screen.stage.sent.add((message) => power.toStage(message));
  playing.otherStages.add((screen) => screen.blackOut(isBlack));

  const follow = (): void => {
    const own = settings.read();
    const way = own['display.power'];
    const serial = way === 'serial' && [
      own['display.on'],
      own['display.off'],
      own['display.port'] || own['serial.port'],
    ];
    const earlier = terms;
    terms = JSON.stringify([way, serial]);
    if (terms === earlier) return;
    void current?.close();
    const address = parseProjector(way);
    if (address) current = new Projector(address, log, realClock);
    else current = serial ? new SerialDisplay(devices.host, devices.serial, realClock) : monitor;
    if (power.isOn !== undefined) current?.set(power.isOn);
  };
  follow();
  settings.onChange(follow);

  return {
    state: () => ({
      way: settings.read()['display.power'].replace(/:.*/s, '').toLowerCase(),
      wanted: power.isOn === false ? 'off' : 'on',
      projector: current instanceof Projector ? current.state : null,
    }),
    overrule: (wish) => power.overrule(wish),
    async close() {
      power.close();
      await current?.close();
    },
  };
}
