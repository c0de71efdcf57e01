import { withoutRepeatedProblems, type Log } from '../../core/events';
import { MonitorPower } from '../display/monitor-power';
import { hasOwnSession, type AttachedScreens } from '../display/screens';
import { XOutputs } from '../display/x-outputs';
import type { StageConnection } from '../player/stage-connection';
import type { LiveSettings } from '../settings/live-settings';
import { isOnWayland } from '../stage-link/chromium-flags';
import type { LaunchOptions } from '../supervision/launch-options';

export interface DisplayParts {
  /** Whichever knows the attached screens best. Undefined in a browser on someone's desktop. */
  screens: AttachedScreens | undefined;
  close(): Promise<void>;
}

/** Keeps the stage on the operator's screen, and has the monitor sleep when the card says so. */
export function wireDisplay(
  options: LaunchOptions,
  stage: StageConnection,
  { settings, log, window }: { settings: LiveSettings; log: Log; window: AttachedScreens | undefined },
): DisplayParts {
  const outputs = hasOwnSession(options)
    ? new XOutputs(() => settings.read()['display.screen'], withoutRepeatedProblems(log))
    : undefined;
  settings.onChange((restarts) => {
    if (restarts === 'window') for (const screens of [outputs, window]) screens?.follow();
  });

  const power = options.windowed ? undefined : new MonitorPower(log, options.kiosk);
  stage.sent.add((message) => power?.toStage(message));
  stage.received.add(({ type }) => {
    // A monitor that is asleep takes no frames, and Wayland gives none to a window that is covered.
    if (type === 'alive' && (power?.isAsleep || isOnWayland(settings.read()['browser.flags'])))
      stage.watch.excuseDrawing();
  });

  return {
    screens: outputs ?? window,
    async close() {
      outputs?.close();
      await power?.close();
    },
  };
}
