import { expect, it } from 'vitest';
import { chooseScreen, describeScreens } from './screens';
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
  expect(arrangement(outputs, 'HDMI').join(' ')).toBe(
    '--output HDMI-1 --auto --pos 0x0 --output eDP-1 --off',
  );
  expect(arrangement(outputs, '').join(' ')).toBe('--output eDP-1 --auto --pos 0x0');
  expect(arrangement(parseOutputs('DP-1 connected 800x600+0+0 ()\n   800x600  60.00*+\n'), '')).toEqual([]);
  expect(arrangement(parseOutputs('DP-1 disconnected 800x600+0+0 ()\n'), '')).toEqual([]);
});
