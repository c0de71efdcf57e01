import { expect, it } from 'vitest';
import { video } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardWith, listening, outputOf, PORT } from './testing/run-script';

const MANAGER = 'sync = CreateObject("roSyncManager", {Domain: "Hall"}) : sync.SetPort(port)';

it('only a master synchronizes, and each manager of that domain is told once', async () => {
  const source = [
    ...[PORT, MANAGER, 'other = CreateObject("roSyncManager") : other.SetPort(port)'],
    ...[
      'print sync.Synchronize("early", 0)',
      'sync.SetMasterMode(true)',
      'print sync.Synchronize("film", 1500).GetIsoTimestamp()',
    ],
    ...listening('msg.GetDomain(); " "; msg.GetId()'),
  ];
  expect(await outputOf(source)).toEqual([
    'invalid',
    expect.stringMatching(/^1970-01-01T00:00:01.5\d\d$/),
    'roSyncManagerEvent Hall film',
  ]);
});

it('PlayFile starts at that time, in the pass that a loop has come to, and shows its tile', async () => {
  const source = [
    'sync = CreateObject("roSyncManager") : v = CreateObject("roVideoPlayer") : v.SetLoopMode(true)',
    'v.PlayFile({Filename: "a.mp4", SyncIsoTimestamp: "1970-01-01T00:00:01,250", MultiscreenWidth: 3, MultiscreenHeight: 2, MultiscreenX: 2, MultiscreenY: 1})',
    'sleep(99999)',
  ];
  const { items, wait } = await startCard(cardWith(source, { files: { 'a.mp4': video(2) } }), { at: 10_000 });
  await wait(10);
  expect(items()[0]).toMatchObject({
    zeroAt: 9250,
    zone: { area: { x: -3840, y: -1080, width: 5760, height: 2160 } },
  });
});
