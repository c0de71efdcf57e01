import { EventEmitter } from 'node:events';
import { afterEach, expect, test, vi } from 'vitest';
import { StageWindow } from './stage-window';

const electron = vi.hoisted(() => ({ window: undefined, displays: [] }));
vi.mock('electron', () => ({
  app: { isReady: () => false },
  BrowserWindow: function () {
    return electron.window;
  },
}));

/** As in Electron, it throws at any use once it is destroyed. */
function openWindow() {
  let isDestroyed = false;
  const calls = [];
  const thing = (methods) => {
    const made = Object.assign(new EventEmitter(), { isDestroyed: () => isDestroyed });
    for (const [name, result] of Object.entries(methods))
      made[name] = () => {
        if (isDestroyed) throw new TypeError('Object has been destroyed');
        calls.push(name);
        return result;
      };
    return made;
  };
  const webContents = thing({ loadURL: Promise.resolve(), setWindowOpenHandler: null, getOSProcessId: 0 });
  const size = { width: 800, height: 600 };
  electron.displays = [{ id: 1, label: 'A', bounds: { x: 0, y: 0, ...size }, size, scaleFactor: 1 }];
  electron.window = Object.assign(
    thing({ isVisible: true, isKiosk: false, setKiosk: null, show: null, setAlwaysOnTop: null }),
    {
      webContents,
    },
  );
  const stage = new StageWindow({ windowed: false, kiosk: false }, () => electron.displays[0], 0);
  stage.open('vitrine://stage/', { lost() {}, askedToClose() {} });
  calls.length = 0;
  return { stage, webContents, calls, destroy: () => (isDestroyed = true) };
}

afterEach(() => vi.useRealTimers());

test.each([
  ['a change of screens', ({ stage }) => stage.follow(), 'setKiosk'],
  [
    'a crash',
    ({ webContents }) => webContents.emit('render-process-gone', {}, { reason: 'killed' }),
    'loadURL',
  ],
  ['a stall', ({ stage }) => setTimeout(() => stage.restart('stuck')), 'getOSProcessId'],
])('%s is answered while the window lasts, and is no fault as the player ends', (_name, happen, answer) => {
  vi.useFakeTimers();
  const opened = openWindow();
  happen(opened);
  vi.runAllTimers();
  expect(opened.calls).toContain(answer);

  happen(opened);
  opened.destroy();
  expect(() => vi.runAllTimers()).not.toThrow();
});

test('it is shown once its page has loaded, though it is never called ready to show, and only once', () => {
  vi.useFakeTimers();
  const { webContents, calls } = openWindow();
  webContents.emit('did-finish-load');
  vi.runAllTimers();
  expect(calls).toContain('show');
  electron.window.emit('ready-to-show');
  expect(calls.filter((name) => name === 'show' || name === 'setAlwaysOnTop')).toEqual(['show']);
});
