import { expect, it } from 'vitest';
import { chooseScreen, describeScreens, ScreenPlaces } from './screens';
import { assignPanels, panelsOf, parsePointers } from './touch-panels';
import { arrangement, parseOutputs } from './x-outputs';

const outputs = parseOutputs(`Screen 0: minimum 8 x 8, current 1024 x 768, maximum 32767 x 32767
eDP-1 connected primary 1024x768+0+0 (normal left inverted right) 310mm x 170mm
   1366x768      60.00 +
   1024x768      60.00*
HDMI-10 disconnected (normal left inverted right)
HDMI-1 connected (normal left inverted right)
   1920x1080     60.00 +  50.00
`);

it.each([
  ['', 'eDP-1'],
  ['3', 'HDMI-1'],
  [' hdmi-1 ', 'HDMI-1'],
  ['9', 'eDP-1'],
  ['gone', 'eDP-1'],
])('takes display.screen %j for %s', (wanted, name) => {
  expect(chooseScreen(outputs, wanted).name).toBe(name);
});

it('numbers screens whose names are the same', () => {
  const twins = ['Dell', 'Dell', 'LG'].map((name) => ({ name, width: 8, height: 6, isMain: false }));
  expect(describeScreens(twins, '2').map(({ name, isInUse }) => [name, isInUse])).toEqual([
    ['1', false],
    ['2', true],
    ['LG', false],
  ]);
});

it('switches on the chosen output alone, at its own size, and leaves all be when none is connected', () => {
  const alone = (all, name) =>
    arrangement(all, [
      chooseScreen(
        all.filter(({ isConnected }) => isConnected),
        name,
      ),
    ]).join(' ');
  expect(alone(outputs, 'HDMI')).toBe('--output HDMI-1 --auto --pos 0x0 --output eDP-1 --off');
  expect(alone(outputs, '')).toBe('--output eDP-1 --auto --pos 0x0');
  expect(alone(parseOutputs('DP-1 connected 800x600+0+0 ()\n   800x600  60.00*+\n'), '')).toBe('');
  expect(alone(parseOutputs('DP-1 disconnected 800x600+0+0 ()\n'), '')).toBe('');
});

it('puts several side by side, and leaves them once they are', () => {
  const listing = (left) =>
    `A connected 800x600+0+0 ()\n   800x600  60.00*+\nB connected 640x480+${left}+0 ()\n   640x480  60.00*+\n`;
  const inOrder = (left) =>
    ((all) => arrangement(all, [all[0], undefined, all[1]]).join(' '))(parseOutputs(listing(left)));
  expect([inOrder(0), inOrder(800)]).toEqual([
    '--output A --auto --pos 0x0 --output B --auto --pos 800x0',
    '',
  ]);
});

it('keeps each screen on its monitor while another is unplugged, and in order once all are there', () => {
  const places = new ScreenPlaces(({ name }) => name);
  const assign = (names, wanted = ['', '', '']) =>
    places
      .assign(
        [...names].map((name) => ({ name })),
        wanted,
      )
      .map((one) => one?.name ?? '-')
      .join('');
  expect(['bc', 'abc', 'ac', 'c', 'abc', 'abcd'].map((names) => assign(names))).toEqual([
    'bc-',
    'abc',
    'a-c',
    '--c',
    'abc',
    'abc',
  ]);
  expect([assign('abc', ['b', '', '']), assign('bc', ['a', 'c', '2x']), assign('abc', ['', '1'])]).toEqual([
    'bca',
    '-c-',
    'ba',
  ]);
});

it('tells touch panels from mice, and gives them out by name, or else by socket', () => {
  const device = (name, id, mode) =>
    `⎜   ↳ ${name}    \tid=${id}\t[slave  pointer  (2)]\n\tReporting 3 classes:\n\t\tClass originated from: ${id}. Type: XIValuatorClass\n\t\tDetail for Valuator 0:\n\t\t  Label: X\n\t\t  Mode: ${mode}\n`;
  const master = device('Virtual core pointer', 2, 'absolute').replace('slave  pointer', 'master pointer');
  const pointers = parsePointers(
    master +
      device('Mouse', 8, 'relative') +
      device('ILITEK TP', 9, 'absolute') +
      device('ILITEK TP', 11, 'absolute'),
  );
  expect(pointers).toEqual([9, 11].map((id) => ({ id: String(id), name: 'ILITEK TP' })));
  const plugged = pointers.map(({ id, name }, at) => ({ ids: [id], name, path: `1-${at + 3}` }));
  const ids = (...wanted) => assignPanels(plugged, wanted).map((one) => one?.ids[0]);
  expect([ids('', '', ''), ids('', '1-3'), ids('2', 'elo')]).toEqual([
    ['9', '11', undefined],
    ['11', '9'],
    ['11', undefined],
  ]);
});

it('takes the pointers of one device for one panel, and orders panels by their sockets', () => {
  const usb = (socket, input) =>
    `/sys/devices/pci0000:00/0000:00:14.0/usb1/1-2/${socket}/${socket}:1.${input}/0003:0EEF:C000.0001/input/input${input}/event${input}`;
  const built = (input) => `/sys/devices/i2c-0/i2c-ELAN01:00/0018:04F3:2A1C.0002/input/input${input}/event5`;
  const paths = [usb('1-2.10', 0), usb('1-2.10', 1), usb('1-2.9', 2), usb('1-2.9', 3), built(4), built(5)];
  const pointers = [...paths, '', ''].map((devicePath, at) => ({ id: `${at}`, name: 'Panel', devicePath }));
  expect(panelsOf(pointers).map(({ ids }) => ids.join())).toEqual(['6', '7', '4,5', '2,3', '0,1']);
});
