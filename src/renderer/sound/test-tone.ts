/** A low note on the left, then a higher one on the right. */
const NOTES = [
  { hertz: 440, pan: -1 },
  { hertz: 660, pan: 1 },
];
const NOTE_SECONDS = 1;
/** A TV or amplifier that has been idle swallows the start of a sound. */
const LEAD_SECONDS = 0.3;
const FADE_SECONDS = 0.02;
const LEVEL = 0.3;

let playing: AudioContext | undefined;

/** Plays on the device and at the volume that a card's sound has. */
export function playTestTone(device: string, gain: number): void {
  void playing?.close().catch(() => undefined);
  const context = (playing = new AudioContext({
    sinkId: device,
    latencyHint: 'playback',
  } as AudioContextOptions));
  NOTES.forEach(({ hertz, pan }, index) => {
    const start = LEAD_SECONDS + index * NOTE_SECONDS;
    const end = start + NOTE_SECONDS;
    const [note, level] = [
      new OscillatorNode(context, { frequency: hertz }),
      new GainNode(context, { gain: 0 }),
    ];
    level.gain
      .setTargetAtTime(LEVEL * gain, start, FADE_SECONDS)
      .setTargetAtTime(0, end - 5 * FADE_SECONDS, FADE_SECONDS);
    note.connect(level).connect(new StereoPannerNode(context, { pan })).connect(context.destination);
    note.start(start);
    note.stop(end);
    if (index === NOTES.length - 1) note.onended = () => void context.close().catch(() => undefined);
  });
}
