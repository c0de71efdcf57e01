export interface ReportLayout {
  /** Whether each report starts with its number. */
  isNumbered: boolean;
  /** `bit` counts from the start of the report, after its number. Buttons count from 1. */
  buttons: { report: number; bit: number; button: number }[];
}

// Item prefixes of the USB HID specification, section 6.2.2, without their two size bits.
const [INPUT, PAGE, SIZE, REPORT, COUNT, PUSH, POP] = [0x80, 0x04, 0x74, 0x84, 0x94, 0xa4, 0xb4];
const [USAGE, USAGE_FROM, USAGE_TO] = [0x08, 0x18, 0x28];
const LONG_ITEM = 0xfe;
const [CONSTANT, VARIABLE] = [0x01, 0x02];
const BUTTON_PAGE = 0x09;
const MOST_FIELDS = 256;

function* itemsOf(bytes: Buffer): Generator<{ tag: number; value: number; size: number }> {
  for (let at = 0; at < bytes.length;) {
    const prefix = bytes.readUInt8(at++);
    const size = prefix === LONG_ITEM ? (bytes[at] ?? 0) + 2 : ([0, 1, 2, 4][prefix & 3] ?? 0);
    if (at + size > bytes.length) return;
    if (prefix !== LONG_ITEM) yield { tag: prefix & 0xfc, value: size && bytes.readUIntLE(at, size), size };
    at += size;
  }
}

/** Where a device's buttons are in its input reports. */
export function parseLayout(descriptor: Buffer): ReportLayout {
  const layout: ReportLayout = { isNumbered: false, buttons: [] };
  const pushed: Map<number, number>[] = [];
  const lengths = new Map<number, number>();
  let [globals, usages, from] = [new Map<number, number>(), [] as number[], 0];
  const global = (tag: number): number => globals.get(tag) ?? 0;

  const addInput = (flags: number): void => {
    const [report, size, count] = [global(REPORT), global(SIZE), global(COUNT)];
    const start = lengths.get(report) ?? 0;
    lengths.set(report, start + size * count);
    if (size !== 1 || flags & CONSTANT || !(flags & VARIABLE)) return;
    for (const [index, usage] of usages.slice(0, count).entries())
      if (usage >>> 16 === BUTTON_PAGE)
        layout.buttons.push({ report, bit: start + index, button: usage & 0xffff });
  };

  for (const { tag, value, size } of itemsOf(descriptor)) {
    // A usage of four bytes names its own page.
    const usage = size === 4 ? value : global(PAGE) * 0x10000 + value;
    if (tag === INPUT) addInput(value);
    else if (tag === PUSH) pushed.push(new Map(globals));
    else if (tag === POP) globals = pushed.pop() ?? globals;
    else if (tag === USAGE) usages.push(usage);
    else if (tag === USAGE_FROM) from = usage;
    else if (tag === USAGE_TO) while (from <= usage && usages.length < MOST_FIELDS) usages.push(from++);
    else globals.set(tag, value);
    layout.isNumbered ||= tag === REPORT;
    const isMainItem = (tag & 0x0c) === 0;
    if (isMainItem) usages = [];
  }
  return layout;
}
