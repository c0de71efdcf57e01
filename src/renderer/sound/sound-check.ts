const PATIENCE_MS = 1500;
const LOOK_MS = 100;
const RETRY_MS = 1000;
const RATE = 48_000;

/** A second of silence, as a WAV file of one 8-bit channel. */
function silenceUrl(): string {
  const numbers = (...values: number[]): Uint32Array<ArrayBuffer> => Uint32Array.from(values);
  const format = numbers(16, 1 | (1 << 16), RATE, RATE, 1 | (8 << 16));
  const samples = new Uint8Array(RATE).fill(128);
  return URL.createObjectURL(
    new Blob(['RIFF', numbers(36 + RATE), 'WAVEfmt ', format, 'data', numbers(RATE), samples]),
  );
}

function release(probe: HTMLAudioElement): void {
  probe.removeAttribute('src');
  probe.load();
}

/**
 * Finds out whether the sound device takes samples, by playing silence on it. It uses a media element, because making
 * an AudioContext holds the whole page until the sound service answers.
 */
export class SoundCheck {
  isStalled = false;
  private readonly url = silenceUrl();
  private isChecking = false;

  constructor(private readonly changed: () => void) {}

  /** Starts the sound service, which the first clip would otherwise wait for. */
  warmUp(): void {
    const probe = new Audio(this.url);
    probe.onloadeddata = probe.onerror = () => release(probe);
  }

  /** A device that has stalled goes on being checked until it works. */
  check(): void {
    if (this.isChecking) return;
    this.isChecking = true;
    let probe = this.play();
    let waitedMs = 0;
    const timer = setInterval(() => {
      // A browser that Vitrine did not start may refuse to play it, which is no fault of the device.
      const works = probe.error === null && (probe.currentTime > 0 || probe.paused);
      waitedMs += LOOK_MS;
      if (works || (probe.error && waitedMs % RETRY_MS === 0)) release(probe);
      if (works) {
        clearInterval(timer);
        this.isChecking = false;
      } else if (!probe.getAttribute('src')) probe = this.play();
      if (works || waitedMs >= PATIENCE_MS) this.become(!works);
    }, LOOK_MS);
  }

  private play(): HTMLAudioElement {
    const probe = new Audio(this.url);
    probe.play().catch(() => undefined);
    return probe;
  }

  private become(isStalled: boolean): void {
    if (isStalled === this.isStalled) return;
    this.isStalled = isStalled;
    this.changed();
  }
}
