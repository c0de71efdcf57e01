import type { Point } from '../../media';
import type { TextField as Drawn } from '../../stage/widgets';
import { Keys } from '../machine/containers';
import { anything, native, optional, whole, type Native } from '../machine/native';
import type { Printer } from '../machine/printer';
import { objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { textOf } from '../values/bytes';
import type { Value } from '../values/values';
import { UPPER_DEPTH } from './media-player';
import { Resource } from './resource';
import { opaqueColourOf } from './screen';
import { SEND_METHODS } from './writer';

const MOST_CELLS = { columns: 400, rows: 200 };
const TAB_STOP = 8;

/** A whole number among a widget's options, which need not be an associative array at all. */
export function optionOf(options: Value | undefined, key: string): number | undefined {
  const value = options instanceof Keys ? options.get(key) : null;
  return value === null ? undefined : whole(value);
}

class TextField extends Resource implements Printer {
  readonly className = 'roTextField';
  readonly printer = this;
  /** May be one past the last, until the next character wraps. */
  column = 0;
  row = 0;
  private cells: string[][] = [];
  private last = '';
  private readonly style: Pick<Drawn, 'cell' | 'foreground' | 'background'>;

  constructor(
    runtime: ScriptRuntime,
    private readonly corner: Point,
    readonly columns: number,
    readonly rows: number,
    options: Value | undefined,
  ) {
    const scale = optionOf(options, 'Size') === 1 ? 2 : 1;
    const height = optionOf(options, 'CharHeight') ?? optionOf(options, 'CharLength') ?? 24;
    const style = {
      cell: {
        width: scale * Math.max(1, optionOf(options, 'CharWidth') ?? 12),
        height: scale * Math.max(1, height),
      },
      foreground: opaqueColourOf(optionOf(options, 'TextColor') ?? 0xffffff),
      background: opaqueColourOf(optionOf(options, 'BackgroundColor') ?? 0),
    };
    super(runtime, true);
    this.style = style;
    this.clear();
  }

  get codeAtCursor(): number {
    return this.cells[this.row]?.[this.column]?.codePointAt(0) ?? 32;
  }

  clear(): void {
    this.cells = Array.from({ length: this.rows }, () => []);
    this.moveTo(0);
    this.finish();
  }

  moveTo(cell: number): void {
    const inside = Math.min(this.columns * this.rows - 1, Math.max(0, cell));
    [this.column, this.row] = [inside % this.columns, Math.floor(inside / this.columns)];
  }

  write(string: string): void {
    for (const character of textOf(string)) {
      if (character >= ' ') this.put(character);
      else if (character === '\r' || (character === '\n' && this.last !== '\r')) this.endLine();
      else if (character === '\b') this.column = Math.max(0, this.column - 1);
      else if (character === '\t')
        this.column = Math.min(this.columns, (Math.floor(this.column / TAB_STOP) + 1) * TAB_STOP);
      else if (character === '\f') this.clear();
      this.last = character;
    }
  }

  endLine(): void {
    this.column = 0;
    if (this.row < this.rows - 1) this.row++;
    else this.cells = [...this.cells.slice(1), []];
  }

  finish(): void {
    this.runtime.defer(this, () => this.runtime.stage.draw(this.identity, this.drawn));
  }

  override destroy(): void {
    this.runtime.defer(this, () => this.runtime.stage.draw(this.identity, null));
  }

  private get drawn(): Drawn {
    const { corner, style, columns, rows, runtime, identity } = this;
    const area = { ...corner, width: columns * style.cell.width, height: rows * style.cell.height };
    const lines = this.cells.map((row) =>
      Array.from(row, (cell: string | undefined) => cell ?? ' ').join(''),
    );
    return {
      kind: 'field',
      zone: { canvas: runtime.canvas, area },
      depth: UPPER_DEPTH + identity,
      lines,
      ...style,
    };
  }

  private put(character: string): void {
    if (this.column >= this.columns) this.endLine();
    (this.cells[this.row] as string[])[this.column++] = character;
  }
}

const METHODS: Native<TextField>[] = [
  native('Cls()', [], 'Clears the field.', (self) => self.clear()),
  native('GetWidth()', [], 'The number of its columns.', (self) => self.columns),
  native('GetHeight()', [], 'The number of its rows.', (self) => self.rows),
  native(
    'SetCursorPos(column, row)',
    [whole, whole],
    'Sets where the next character goes. The top left is 0, 0.',
    (self, column, row) =>
      self.moveTo(Math.min(self.rows - 1, row) * self.columns + Math.min(self.columns - 1, column)),
  ),
  native('GetValue()', [], 'The code of the character at the cursor.', (self) => self.codeAtCursor),
];

export const TEXT_FIELD = objectClass<TextField>('roTextField', {
  help: 'A grid of characters that shows at once, and scrolls at the bottom.',
  create: native(
    'roTextField(x, y, columns, rows, options)',
    [whole, whole, whole, whole, optional(anything)],
    `At most ${MOST_CELLS.columns} by ${MOST_CELLS.rows}. The options are 0, or any of \`CharWidth\` (12), \`CharHeight\` (24), \`TextColor\` and \`BackgroundColor\` (\`&hRRGGBB\`), and \`Size\` (1 doubles it).`,
    (runtime, x, y, columns, rows, options) =>
      columns > 0 && columns <= MOST_CELLS.columns && rows > 0 && rows <= MOST_CELLS.rows
        ? new TextField(runtime, { x, y }, columns, rows, options)
        : null,
  ),
  methods: METHODS,
  shares: [SEND_METHODS],
});
