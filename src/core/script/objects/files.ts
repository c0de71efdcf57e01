import { path } from '../functions/file-functions';
import { native, real, text, whole, type Answer, type Native, type Result } from '../machine/native';
import { objectClass, type ObjectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { copied } from '../values/strings';
import { Resource } from './resource';
import { SEND_METHODS, StreamPrinter } from './writer';

const CRLF = '\r\n';
const LONGEST_LINE = 4096;
const LARGEST_BLOCK = 65_536;

class FilePrinter extends StreamPrinter {
  constructor(private readonly file: File) {
    super(CRLF);
  }

  finish(): Answer {
    return this.file.runtime.card.keepUp();
  }

  protected put(bytes: string): void {
    const { file } = this;
    file.runtime.card.write(file.path, file.className === 'roAppendFile' ? 'end' : file.position, bytes);
    file.position += bytes.length;
  }
}

/** Holds no handle, only a place: the card can be pulled at any time. */
class File extends Resource {
  isAtEnd = false;
  /** Null takes CRLF or a lone LF. */
  lineEnd: string | null = null;
  private ahead = { start: 0, bytes: '', isLast: false, changes: -1 };

  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    readonly path: string,
    public position = 0,
  ) {
    super(runtime);
  }

  /** `use` is given the next `length` bytes, or fewer at the end. It is called at once if they are at hand. */
  peek(length: number, use: (bytes: string) => Result): Answer {
    const { card } = this.runtime;
    const { position, ahead } = this;
    const from = position - ahead.start;
    if (
      ahead.changes === card.changes &&
      from >= 0 &&
      (from + length <= ahead.bytes.length || (ahead.isLast && from < ahead.bytes.length))
    )
      return use(ahead.bytes.slice(from, from + length));
    return card.reading.read(this.path, position, 2 * LARGEST_BLOCK).then((read) => {
      const bytes = read ?? '';
      this.ahead = {
        start: position,
        bytes,
        isLast: bytes.length < 2 * LARGEST_BLOCK,
        changes: card.changes,
      };
      return use(bytes.slice(0, length));
    });
  }

  read(length: number, shape: (bytes: string) => Result): Answer {
    return this.peek(length, (bytes) => {
      this.position += bytes.length;
      this.isAtEnd = bytes.length < length;
      return shape(bytes);
    });
  }

  readLine(): Answer {
    const end = this.lineEnd ?? '\n';
    return this.peek(LONGEST_LINE + CRLF.length, (bytes) => {
      const found = bytes.indexOf(end);
      const line = copied(bytes.slice(0, found < 0 ? LONGEST_LINE : found));
      this.position += found < 0 ? line.length : found + end.length;
      // A last line with no end is still a line, so a loop that tests after reading does not lose it.
      this.isAtEnd = bytes === '';
      return this.lineEnd === null && found >= 0 ? line.replace(/\r$/, '') : line;
    });
  }

  seek(position: number): void {
    [this.position, this.isAtEnd] = [Math.max(0, Math.floor(position) || 0), false];
  }
}

class WritableFile extends File {
  readonly printer = new FilePrinter(this);
}

const POSITION: Native<File> = native(
  'CurrentPosition()',
  [],
  'The current place in the file, in bytes from its start.',
  (self) => self.position,
);

const READ_METHODS: SharedMethods<File> = {
  title: 'Files that can be read',
  interfaces: ['ifStreamRead', 'ifStreamSeek'],
  methods: [
    native('ReadLine()', [], `The next line, of ${LONGEST_LINE} bytes at most.`, (self) => self.readLine()),
    native('ReadByte|ReadByteIfAvailable()', [], 'The next byte, or -1 at the end.', (self) =>
      self.read(1, (byte) => (byte ? byte.charCodeAt(0) : -1)),
    ),
    native('ReadBlock(n)', [whole], `The next n bytes, ${LARGEST_BLOCK} at most.`, (self, length) =>
      self.read(Math.min(LARGEST_BLOCK, Math.max(0, length)), copied),
    ),
    native('AtEof()', [], 'Whether a read has gone past the end.', (self) => self.isAtEnd),
    native(
      'SetReceiveEol(s)',
      [text],
      'Sets what ends a line that is read. By default, both CRLF and LF do.',
      (self, end) => {
        self.lineEnd = end || null;
      },
    ),
    native('SeekAbsolute(n)', [real], 'Goes to byte n of the file.', (self, position) => self.seek(position)),
    native('SeekRelative(n)', [real], 'Goes n bytes forward, or back if n is negative.', (self, distance) =>
      self.seek(self.position + distance),
    ),
    native('SeekToEnd()', [], 'Goes to the end.', async (self) =>
      self.seek((await self.runtime.card.reading.size(self.path)) ?? 0),
    ),
    POSITION,
  ],
};

const WRITE_METHODS: SharedMethods<WritableFile> = {
  title: 'Files that can be written',
  methods: [
    native(
      'SetSendEol(s)',
      [text],
      'Sets what ends a line that is written. The default is CRLF.',
      (self, end) => {
        self.printer.lineEnd = end;
      },
    ),
    native(
      'Flush()',
      [],
      'Waits until all that was written is on the card. That also happens whenever the script waits.',
      (self) => self.runtime.card.flush(),
    ),
    native(
      'AsyncFlush()',
      [],
      'Starts to write everything to the card, and does not wait.',
      (self) => void self.runtime.card.flush(),
    ),
  ],
};

/** `start` gives where the file is opened at, or null if it cannot be. */
function fileClass(
  name: string,
  help: string,
  uses: { reads?: true; writes?: true },
  start: (runtime: ScriptRuntime, file: string) => Promise<number | null>,
): ObjectClass {
  return objectClass<WritableFile>(name, {
    help,
    create: native(`${name}(path)`, [path], '', async (runtime, file) => {
      runtime.makeRoom();
      const position = await start(runtime, file);
      return position === null
        ? null
        : new (uses.writes ? WritableFile : File)(name, runtime, file, position);
    }),
    methods: uses.reads ? [] : [POSITION],
    needs: uses.writes ? ['writing'] : [],
    shares: [...(uses.reads ? [READ_METHODS] : []), ...(uses.writes ? [SEND_METHODS, WRITE_METHODS] : [])],
  });
}

const ifThere = async ({ card }: ScriptRuntime, file: string): Promise<number | null> =>
  (await card.reading.size(file)) === null ? null : 0;

export const FILE_CLASSES = [
  fileClass('roReadFile', 'Reads a file. It fails if there is none.', { reads: true }, ifThere),
  fileClass(
    'roCreateFile',
    'Makes a file, or empties it.',
    { reads: true, writes: true },
    async ({ card }, file) => ((await card.changing.replace(file, '')) ? 0 : null),
  ),
  fileClass(
    'roReadWriteFile',
    'Reads and writes a file that is there, from its start.',
    { reads: true, writes: true },
    ifThere,
  ),
  fileClass(
    'roAppendFile',
    'Adds to the end of a file, and makes it if need be.',
    { writes: true },
    async ({ card }, file) => ((await card.changing.write(file, 'end', '')) ? card.reading.size(file) : null),
  ),
];
