import { ENTER, type DeviceInput, type OutsideInput, type RemoteKey } from '../../../core/show/program';

/** A remote's receiver is a keyboard to the system. These are the names that Chromium gives its keys. */
const KEYS_OF_REMOTE: Record<RemoteKey, string> = {
  NORTH: 'ArrowUp',
  SOUTH: 'ArrowDown',
  WEST: 'ArrowLeft',
  EAST: 'ArrowRight',
  SEL: 'Select Accept',
  EXIT: 'Escape BrowserBack GoBack Exit MediaStop',
  PWR: 'Power PowerOff Standby',
  MENU: 'ContextMenu Home BrowserHome',
  SEARCH: 'BrowserSearch Find',
  PLAY: 'MediaPlay MediaPlayPause Play',
  PAUSE: 'MediaPause Pause',
  FF: 'MediaFastForward MediaTrackNext PageDown',
  RW: 'MediaRewind MediaTrackPrevious PageUp',
  ADD: 'Insert BrowserFavorites',
  SHUFFLE: 'RandomToggle',
  REPEAT: 'Again Redo BrowserRefresh',
  VOLUP: 'AudioVolumeUp',
  VOLDWN: 'AudioVolumeDown',
  BRIGHT: 'BrightnessUp Dimmer',
};

const REMOTE_OF_KEY = new Map(
  Object.entries(KEYS_OF_REMOTE).flatMap(([remote, keys]) => keys.split(' ').map((key) => [key, remote])),
);

/** What a key on the stage means to a card. F1 to F12 are buttons 0 to 11. */
export function inputOfKey(key: string): OutsideInput | undefined {
  if (/^F([1-9]|1[0-2])$/.test(key)) return { type: 'button', button: Number(key.slice(1)) - 1 };
  if (key === 'Enter') return { type: 'keyboard', text: ENTER };
  const remote = REMOTE_OF_KEY.get(key);
  if (remote) return { type: 'remote', text: remote };
  return /^.$/u.test(key) ? { type: 'keyboard', text: key } : undefined;
}

/** With what only scripts hear: the name of a key that types nothing. */
export function inputsOfKey(key: string): DeviceInput[] {
  const input = inputOfKey(key);
  return input?.type === 'keyboard' ? [input] : [...(input ? [input] : []), { type: 'key', name: key }];
}
