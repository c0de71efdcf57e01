import { expect, it } from 'vitest';
import { fitToLog } from './events';
import { quote } from './problem';

it.each([
  ['http://me:p%40ss@tv.example/a.m3u8', 'http://me:***@tv.example/a.m3u8'],
  ['https://me:p@ss@tv.example:8080/a.m3u8', 'https://me:***@tv.example:8080/a.m3u8'],
  [
    'http://tv.example/a.m3u8?room=2&password=x1&token=y',
    'http://tv.example/a.m3u8?room=2&password=***&token=***',
  ],
  ['http://tv.example:8080/a@2x.m3u8', 'http://tv.example:8080/a@2x.m3u8'],
])('%s is logged as %s', (file, logged) => {
  expect(fitToLog({ type: 'play', file })).toEqual({ type: 'play', file: logged });
});

it('hides a password before a long address is cut short', () => {
  expect(quote(`http://me:${'secret'.repeat(40)}@tv.example/a.m3u8`)).not.toContain('secret');
});
