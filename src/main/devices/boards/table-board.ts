import { parseLamps, parsePresses, PressFinder } from '../../settings/board-table';
import { wireOf } from '../../settings/wire';
import { ofKind, type Board, type BoardHost, type Demand } from '../drivers/board';
import { SerialLine } from '../serial/serial-line';

const MOST_BYTES_SHOWN = 32;

/** A serial button board that speaks by the table in `board.presses` and `board.lamps`. */
export class TableBoard implements Board {
  private readonly line: SerialLine;
  private table = { text: '', finder: new PressFinder([]) };
  private lamps: number[] = [];
  private sent: string | undefined;
  private hearsAll = false;

  constructor(private readonly host: BoardHost) {
    this.line = new SerialLine(host, {
      setting: 'board.port',
      what: 'the button board on',
      opened: () => {
        this.sent = undefined;
        this.switchLamps();
      },
      received: (bytes) => this.receive(bytes),
      drained: () => this.switchLamps(),
    });
  }

  follow({ inputs, outputs, hearsAll }: Demand): void {
    const settings = this.host.settings();
    const [path, text] = [settings['board.port'], settings['board.presses']];
    if (!path && ofKind([...inputs, ...outputs], 'board').length) {
      const message = 'a button or light is wired to a serial board, but no port is set. Set board.port.';
      this.host.log.warnOnce('board.port', 'bad-device', message);
    }
    if (text !== this.table.text) this.table = { text, finder: new PressFinder(parsePresses(text) ?? []) };
    const on = ofKind(outputs, 'board').flatMap(({ pin, isOn }) => (isOn ? Number(pin) : []));
    this.lamps = parseLamps(settings['board.lamps'])?.(new Set(on)) ?? [];
    this.hearsAll = hearsAll;
    this.line.use({ path, speed: settings['board.speed'], mode: '8N1' });
    this.switchLamps();
  }

  close(): Promise<void> {
    return this.line.close();
  }

  private switchLamps(): void {
    const { lamps } = this;
    if (lamps.length && lamps.join() !== this.sent && this.line.write(lamps)) this.sent = lamps.join();
  }

  private receive(bytes: Buffer): void {
    if (this.hearsAll) {
      const hex = bytes.subarray(0, MOST_BYTES_SHOWN).toString('hex').toUpperCase();
      this.host.remark(`the button board sent ${hex.replace(/..(?!$)/g, '$& ')}`);
    }
    // Such a board tells of no release.
    for (const input of this.table.finder.push(bytes))
      this.host.changed(wireOf('button', 'board', input), true);
  }
}
