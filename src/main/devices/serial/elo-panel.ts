import { Listeners } from '../../../core/listeners';
import type { Point } from '../../../core/media';
import { parseTouchRange } from '../../settings/device-settings';
import type { TouchPanel } from '../contracts/devices';
import { Debouncer } from '../drivers/debouncer';
import type { DriverHost } from '../drivers/driver-host';
import { EloPackets } from './elo-packets';
import { SerialLine } from './serial-line';

/** Keeps a touch on the very edge inside the screen. */
const ALMOST_ONE = 0.9999;

/** An Elo SmartSet serial panel, on the port that `touch.port` names. */
export class EloPanel implements TouchPanel {
  /** As the panel gives them, for an operator who is finding its range. */
  readonly rawPresses = new Listeners<Point>();
  private readonly line: SerialLine;

  constructor(private readonly host: DriverHost) {
    const debouncer = new Debouncer(() => host.settings()['buttons.debounceMs']);
    let packets = new EloPackets();
    this.line = new SerialLine(host, {
      setting: 'touch.port',
      what: 'the touch panel on',
      opened: () => (packets = new EloPackets()),
      received: (bytes) => {
        for (const raw of packets.push(bytes))
          if (debouncer.isPress('glass', true)) this.rawPresses.tell(raw);
      },
    });
  }

  followSettings(): void {
    this.line.use({ path: this.host.settings()['touch.port'], speed: 9600, mode: '8N1' });
  }

  onPress(pressed: (at: Point) => void): void {
    this.rawPresses.add((raw) => pressed(this.placeOf(raw)));
  }

  close(): Promise<void> {
    return this.line.close();
  }

  private placeOf(raw: Point): Point {
    const settings = this.host.settings();
    const along = (value: number, range: string, isFlipped: boolean): number => {
      const [least, most] = parseTouchRange(range) ?? [0, 1];
      const share = (value - least) / (most - least);
      return Math.min(ALMOST_ONE, Math.max(0, isFlipped ? 1 - share : share));
    };
    const [across, down] = settings['touch.swapAxes'] ? [raw.y, raw.x] : [raw.x, raw.y];
    return {
      x: along(across, settings['touch.rangeX'], settings['touch.flipX']),
      y: along(down, settings['touch.rangeY'], settings['touch.flipY']),
    };
  }
}
