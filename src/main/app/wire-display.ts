import { withoutRepeatedProblems, type Log } from '../../core/events';
import { MonitorPower } from '../display/monitor-power';
import { hasOwnSession, type AttachedScreens } from '../display/screens';
import { XOutputs } from '../display/x-outputs';
import type { StageConnection } from '../player/stage-connection';
import type { LiveSettings } from '../settings/live-settings';
import { isOnWayland } from '../stage-link/chromium-flags';
import type { LaunchOptions } from '../supervision/launch-options';

/** Electron's windows. */
export interface DisplayWindows extends AttachedScreens {
  /** On a kiosk, `outputs` switches the monitors on, and says which is which. */
  placeBy(outputs: Pick<XOutputs, 'want' | 'leftEdges' | 'changes'>): void;
}

export interface DisplayParts {
  /** It is not taken for hung while it cannot draw. */
  excuse(stage: StageConnection): void;
  /** There is none for a window. */
  monitor: MonitorPower | undefined;
  /** Whichever knows the attached screens best. Undefined in a browser on someone's desktop. */
  screens: AttachedScreens | undefined;
  close(): Promise<void>;
}

/** Keeps the stage on the operator's screen. */
export function wireDisplay(
  options: LaunchOptions,
  stage: StageConnection,
  { settings, log, window }: { settings: LiveSettings; log: Log; window: DisplayWindows | undefined },
): DisplayParts {
  const outputs = hasOwnSession(options)
    ? new XOutputs(settings.read, withoutRepeatedProblems(log))
    : undefined;
  if (outputs) window?.placeBy(outputs);
  settings.onChange((restarts) => {
    if (restarts === 'window') for (const screens of [outputs, window]) screens?.follow();
  });

  const monitor = options.windowed ? undefined : new MonitorPower(log, options.kiosk);
  const excuse = (one: StageConnection): void =>
    void one.received.add(({ type }) => {
      // A monitor that is asleep takes no frames, and Wayland gives none to a window that is covered.
      if (type === 'alive' && (monitor?.isAsleep || isOnWayland(settings.read()['browser.flags'])))
        one.watch.excuseDrawing();
    });
  excuse(stage);

  return {
    excuse,
    monitor,
    screens: outputs ?? window,
    async close() {
      outputs?.close();
      await monitor?.close();
    },
  };
}
