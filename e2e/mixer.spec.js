import { expect, patiently, problemsIn, test } from './fixtures.js';
import { tone } from './rig/media.js';
import { CHORD, operatorOf, READABLE } from './rig/operator.js';
import { set } from './rig/player.js';
import { RATE, strength } from './rig/speaker.js';

const hears = (sink, hertz, level, channel) =>
  patiently
    .poll(() => strength(sink.samples(channel).subarray(-RATE / 10), hertz), { intervals: [50] })
    .toBeCloseTo(level, 1);

for (const [where, args] of [
  ['a kiosk', ['--kiosk']],
  ['a desktop', []],
]) {
  test(`on ${where}, the operator chooses the sound output and hears a test tone there`, async ({
    play,
    screen,
    speaker,
    folder,
  }) => {
    const usb = await speaker.plugIn('usb');
    const settings = set({ 'operator.pin': '1234' });
    const player = play(
      { 'a.wav': tone('wav', 2000, 5) },
      { args: [...args, ...READABLE, ...settings], env: speaker.env },
    );
    await hears(speaker, 2000, 0.5);
    const { press, page } = await operatorOf(folder, screen);
    screen.xdotool('key', CHORD);
    await press('Unlock', '1', '2', '3', '4', 'OK', 'Adapter');
    await patiently(page.getByRole('button', { name: 'Adapter' })).toHaveAttribute('aria-pressed', 'true');
    await hears(usb, 2000, 0.5);
    const from = usb.position;
    await press('Test tone');
    const loudest = (hertz, channel) => {
      const samples = usb.samples(channel).subarray(from);
      const tenths = Array.from({ length: (samples.length * 10) / RATE }, (_, at) =>
        samples.subarray((at * RATE) / 10, ((at + 1) * RATE) / 10),
      );
      return Math.max(0, ...tenths.map((tenth) => strength(tenth, hertz))).toFixed(1);
    };
    await patiently
      .poll(() => [loudest(440, 0), loudest(660, 0), loudest(440, 1), loudest(660, 1)])
      .toEqual(['0.3', '0.0', '0.0', '0.3']);
    // Only a kiosk's mixer is the player's.
    expect(speaker.pactl('get-default-sink')).toBe(args.length ? 'usb\n' : 'speaker\n');
    expect(problemsIn(player)).toEqual([]);
  });
}

test('a kiosk opens a mixer that is muted, at its start and later, and goes back to its output', async ({
  play,
  speaker,
}) => {
  speaker.pactl('set-sink-mute', 'speaker', '1');
  speaker.pactl('set-sink-volume', 'speaker', '6%');
  const player = play(
    { 'a.wav': tone('wav', 2000, 5) },
    { args: ['--kiosk', ...set({ 'sound.output': 'adapter' })], env: speaker.env },
  );
  await hears(speaker, 2000, 0.5);
  await player.says(/the sound output "adapter" cannot be used/);
  const usb = await speaker.plugIn('usb');
  await hears(usb, 2000, 0.5);
  speaker.pactl('set-sink-mute', 'usb', '1');
  await patiently.poll(() => speaker.pactl('get-sink-mute', 'usb')).toBe('Mute: no\n');
  expect(problemsIn(player)).toHaveLength(1);
});
