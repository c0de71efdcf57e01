import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ac3Bursts, clip } from '../../../e2e/rig/media.js';
import { DeviceLog } from '../devices/drivers/device-log';
import { eventually } from '../devices/testing/bench';
import { realCard, scratch } from '../testing/scratch';
import { findOutput } from './find-output';
import { RawSound } from './raw-sound';

const output = (device, label, channels = 2) => ({ device, label, channels });

it('finds a device by its label where there is no sound server, the whole label first', () => {
  const outputs = [
    output('', 'Default - Speakers'),
    output('b', 'Speakers 2 (USB)'),
    output('a', 'Speakers', 6),
  ];
  const found = (name) => findOutput(name, outputs, undefined);
  expect([found(' speakers'), found('usb'), found('default')]).toMatchObject([
    { device: 'a', channels: 6 },
    { device: 'b' },
    undefined,
  ]);
});

it('does not guess between twins while the stage and the server disagree', () => {
  const sinks = ['left', 'right'].map((name) => ({ name, description: 'Adapter', channels: 2 }));
  const both = [output('a', 'Adapter'), output('b', 'Adapter')];
  expect([findOutput('right', both, sinks).device, findOutput('left', both.slice(1), sinks)]).toEqual([
    'b',
    undefined,
  ]);
});

it.runIf(process.platform === 'linux')(
  'sends AC-3 unchanged to an ALSA device, and says when there is none',
  async () => {
    const folder = scratch();
    const [config, heard] = [join(folder, 'alsa.conf'), join(folder, 'heard')];
    writeFileSync(config, '');
    vi.stubEnv('ALSA_CONFIG_PATH', config);
    onTestFinished(() => vi.unstubAllEnvs());
    const film = clip(1, { codec: 'mpeg2', size: '320x180', rate: 5, frames: 600, sound: 'random(0)-0.5' });
    const { card, engine } = await realCard({ 'a.mpg': film });
    const { media } = await card.media.inspect('a.mpg');
    const logged = [];
    const raw = new RawSound({
      tools: engine.tools,
      log: new DeviceLog((event) => logged.push(event)),
      device: () => ({ name: 'optical', isSink: false }),
      sourceOf: (id) => card.media.probeOf(id),
      changed() {},
    });
    onTestFinished(() => raw.close());
    raw.expect([{ id: 1, media }]);
    raw.started(1);
    await eventually(() => expect(raw.works).toBe(false));
    expect(logged[0].message).toMatch(/the digital output "optical" cannot be used: .*optical/);

    writeFileSync(config, `pcm.optical { type file; file "${heard}"; slave.pcm { type null } }`);
    const all = ac3Bursts(film, 0, Infinity);
    await eventually(() => {
      const bytes = existsSync(heard) ? readFileSync(heard) : Buffer.alloc(0);
      const last = bytes.lastIndexOf(all.subarray(0, 4), -6144);
      const two = bytes.subarray(last - 6144, last + 6144);
      const inFilm = all.indexOf(two.subarray(0, 64));
      const isUnchanged = last > 0 && two.equals(all.subarray(inFilm, inFilm + 2 * 6144));
      expect([media.isAc3, raw.works, isUnchanged]).toEqual([true, true, true]);
    });
  },
);
