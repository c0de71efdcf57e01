import { expect, it, onTestFinished } from 'vitest';
import { scratch } from '../testing/scratch';
import { askPlayer, openLocalSocket } from './local-socket';
import { askOf } from './requests';

it('answers a request over the socket, and refuses one that is unknown or lacks something', async () => {
  const dataDir = scratch();
  expect(await askPlayer(dataDir, { type: 'quit' })).toBeUndefined();
  const socket = await openLocalSocket(dataDir);
  onTestFinished(() => socket.close());
  socket.serve(askOf({ 'erase-registry': () => 0, 'install-update': ({ path }) => `got ${path}` }));
  expect(await askPlayer(dataDir, { type: 'erase-registry' })).toBe(0);
  expect(await askPlayer(dataDir, { type: 'install-update', path: 'a' })).toBe('got a');
  await expect(askPlayer(dataDir, { type: 'install-update' })).rejects.toThrow('path');
  await expect(askPlayer(dataDir, { type: 'constructor' })).rejects.toThrow(
    'does not know the request "constructor"',
  );
});
