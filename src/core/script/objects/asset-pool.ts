import type { CardFiles } from '../../card/card-files';
import { kindByName } from '../../card/names';
import { SCRIPT_LIMITS } from '../../limits';
import { path, words } from '../functions/file-functions';
import { childrenOf, parseXml, type XmlNode } from '../functions/xml';
import { fieldOf, Keys, keysOf, List } from '../machine/containers';
import { anything, instance, native, optional, text, type Native } from '../machine/native';
import { accepted, needless, objectClass, unanswered } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { stringOfBytes } from '../values/bytes';
import { failLimit } from '../values/errors';
import { allocation, integer, unboxed, type Value } from '../values/values';
import { Handle, inertClass } from './handle';
import { SOURCE_METHODS } from './resource';

// A card that BrightAuthor has published lists its files in a sync spec, and keeps them in a pool under their hashes.

const SPECS = ['local-sync.xml', 'current-sync.xml'];
const BYTES_AN_ASSET = 600;
const MOST_ASSETS = 100_000;

/** As text: `name`, `hash` (its method, a colon and its digits), `size`, `link`, and perhaps more. */
type Asset = Partial<Record<string, string>>;

const textsIn = (node: XmlNode | undefined): Record<string, string> =>
  Object.fromEntries(node?.children.map(({ name, text: inside }) => [name, inside]) ?? []);

const assetsIn = (root: XmlNode | undefined, section: string): Asset[] =>
  childrenOf(root, 'files', section).map((node) => {
    const [hash] = childrenOf(node, 'hash');
    return {
      ...textsIn(node),
      ...(hash && { hash: `${hash.attributes.method ?? 'SHA1'}:${hash.text.trim()}` }),
    };
  });

function pathInPool(folder: string, { hash = '' }: Asset): string | undefined {
  const [, method, digits] = /^(\w+):([\da-f]{2,})$/.exec(hash.toLowerCase()) ?? [];
  return (
    digits &&
    `${folder.replace(/\/$/, '')}/${digits.at(-2) ?? ''}/${digits.at(-1) ?? ''}/${method ?? ''}-${digits}`
  );
}

/** The paths of the pictures and clips in a card's pool. */
export async function mediaInPool(files: CardFiles): Promise<string[]> {
  for (const name of SPECS) {
    const lookup = await files.find(name);
    const bytes =
      lookup.found === 'file' && (await files.bytes(lookup.file, SCRIPT_LIMITS.stringBytes, 'a sync spec'));
    const root = bytes instanceof Uint8Array ? parseXml(stringOfBytes(bytes)) : '';
    if (typeof root !== 'string')
      return assetsIn(root, 'download').flatMap((asset) =>
        ['page', undefined].includes(kindByName(asset.name ?? '')) ? [] : (pathInPool('pool', asset) ?? []),
      );
  }
  return [];
}

function keysFor({ encoding }: ScriptRuntime, texts: Asset): Keys {
  const keys = keysOf({});
  for (const [key, value = ''] of Object.entries(texts))
    keys.set(encoding.stringOf(key), key === 'size' ? integer(Number(value) || 0) : encoding.stringOf(value));
  return keys;
}

class Assets extends Handle {
  assets: Asset[] = [];

  override get bytes(): number {
    return super.bytes + this.assets.length * BYTES_AN_ASSET;
  }

  hold(assets: Asset[]): this {
    this.assets = assets;
    allocation.bytes += this.bytes;
    return this;
  }

  listOf(assets = this.assets): List {
    return new List(
      'roList',
      assets.map((asset) => keysFor(this.runtime, asset)),
    );
  }
}

/** Its `assets` are its downloads. */
class SyncSpec extends Assets {
  root: XmlNode | undefined;
  source = '';

  override get bytes(): number {
    return super.bytes + 3 * this.source.length;
  }

  read(bytes: string | null): boolean {
    const root = bytes === null ? 'there is no such file' : parseXml(bytes);
    this.failure = typeof root === 'string' ? root : root.name === 'sync' ? '' : 'it is no sync spec';
    if (typeof root === 'string' || this.failure) return false;
    [this.root, this.source] = [root, bytes ?? ''];
    this.hold(assetsIn(root, 'download'));
    return true;
  }

  section(name: string): Asset[] {
    return name === 'download' ? this.assets : assetsIn(this.root, name);
  }

  metadata(section: string): Keys {
    const texts = Object.entries(textsIn(childrenOf(this.root, 'meta', section)[0]));
    return keysOf(
      Object.fromEntries(texts.map(([key, value]) => [key, this.runtime.encoding.stringOf(value)])),
    );
  }
}

export function specFrom(runtime: ScriptRuntime, bytes: string): Value {
  const made = new SyncSpec('roSyncSpec', runtime);
  return made.read(bytes) ? made : null;
}

const spec = instance(SyncSpec, 'an roSyncSpec');
const someAssets = instance(Assets, 'an roAssetCollection or an roSyncSpec');
const keys = instance(Keys, 'an associative array');

const SPEC_METHODS: Native<SyncSpec>[] = [
  native('ReadFromFile(path)', [path], 'Fills it from an XML file.', async (self, file) =>
    self.read(await self.runtime.card.reading.read(file, 0, SCRIPT_LIMITS.stringBytes + 1)),
  ),
  native('ReadFromString(s)', [text], 'Fills it from XML text.', (self, string) => self.read(string)),
  native(
    'WriteToFile(path)',
    [path, optional(anything)],
    'Writes the XML that it was read from.',
    ({ runtime, source }, file) => source !== '' && runtime.card.changing.replace(file, source),
  ),
  native('WriteToString()', [optional(anything)], 'The XML that it was read from.', (self) => self.source),
  native('GetName()', [], 'Its name.', ({ runtime, root }) =>
    runtime.encoding.stringOf(root?.attributes.name ?? ''),
  ),
  native(
    'EqualTo(spec)',
    [spec],
    'Whether both say the same.',
    (self, other) => JSON.stringify([self.root, self.assets]) === JSON.stringify([other.root, other.assets]),
  ),
  native(
    'FilesEqualTo(spec)',
    [spec],
    'Whether both have the same files.',
    (self, other) => JSON.stringify(self.assets) === JSON.stringify(other.assets),
  ),
  native(
    'LookupMetadata(section, key)',
    [words, text],
    'A value of "client" or "server", or "".',
    (self, section, key) => unboxed(self.metadata(section).get(key) ?? ''),
  ),
  native('GetMetadata(section)', [words], 'An associative array of all of them.', (self, section) =>
    self.metadata(section),
  ),
  native(
    'GetFileList(section)',
    [words],
    'An roList of the files of "download", each with `name`, `hash`, `size` and `link`.',
    (self, section) => self.listOf(self.section(section)),
  ),
  native('GetAssets(section)', [words], 'The same as an roAssetCollection.', (self, section) =>
    new Assets('roAssetCollection', self.runtime).hold(self.section(section)),
  ),
  native(
    'FilterFiles(section, wanted)',
    [words, keys],
    'A new spec with the files that have those values.',
    (self, section, wanted) => {
      const fits = (asset: Asset): boolean =>
        wanted.contents().every((key) => asset[key] === words(wanted.get(key)));
      return Object.assign(new SyncSpec('roSyncSpec', self.runtime), { root: self.root }).hold(
        self.section(section).filter(fits),
      );
    },
  ),
];

class Pool extends Handle {
  folder = '';
}

class PoolFiles extends Assets {
  folder = '';

  /** With its `path`, if it is there. */
  async find(name: string): Promise<Asset | undefined> {
    const asset = this.assets.find((one) => one.name === name);
    const file = asset && pathInPool(this.folder, asset);
    return file && (await this.runtime.card.reading.size(file)) !== null
      ? { ...asset, path: file }
      : undefined;
  }
}

const POOL_FILE_METHODS: Native<PoolFiles>[] = [
  native(
    'GetPoolFilePath(name)',
    [words],
    'Where that file lies, or "" if it is not listed or not there.',
    async (self, name) => self.runtime.encoding.stringOf((await self.find(name))?.path ?? ''),
  ),
  native('GetPoolFileInfo(name)', [words], 'Its entry in the list, with `path`.', async (self, name) => {
    const found = await self.find(name);
    return found ? keysFor(self.runtime, found) : null;
  }),
];

const folderOf = (pool: Value): string => (pool instanceof Pool ? pool.folder : path(pool));
const COMMON = { shares: [SOURCE_METHODS], isLater: true as const };

/** BrightAuthor 3 and earlier use the second name of each. */
export const POOL_CLASSES = [
  objectClass<SyncSpec>('roSyncSpec', {
    help: 'The list of files of a card that [BrightAuthor](scripts.md#cards-from-brightauthor) has published.',
    create: native('roSyncSpec()', [], '', (runtime) => new SyncSpec('roSyncSpec', runtime)),
    ...{ methods: SPEC_METHODS, ...COMMON },
  }),
  objectClass<Assets>('roAssetCollection', {
    help: 'A list of files.',
    create: native('roAssetCollection()', [], '', (runtime) => new Assets('roAssetCollection', runtime)),
    methods: [
      native('GetAssetList()', [], 'An roList of them.', (self) => self.listOf()),
      native('AddAsset(asset)', [keys], 'Adds one, with `name`, `hash` and `link`.', ({ assets }, asset) => {
        if (assets.length >= MOST_ASSETS) failLimit('the files of a collection', MOST_ASSETS);
        allocation.bytes += BYTES_AN_ASSET;
        assets.push(
          Object.fromEntries(['name', 'hash', 'link'].map((key) => [key, words(fieldOf(asset, key) ?? '')])),
        );
      }),
    ],
    ...COMMON,
  }),
  ...['roAssetPool', 'roSyncPool'].map((name) =>
    objectClass<Pool>(name, {
      help: 'A folder of files that are named by their hashes. Nothing is fetched into it, or deleted from it.',
      create: native(`${name}(folder)`, [path], '', (runtime, folder) =>
        Object.assign(new Pool(name, runtime), { folder }),
      ),
      methods: [
        needless(
          'ProtectAssets|UnprotectAssets|ProtectFiles|ReserveMegabytes|SetMaximumPoolSizeMegabytes',
          'Is never needed.',
        ),
        accepted('AsyncDownload|AsyncSuggestCache', 'Does nothing, and gives false.', () => false),
      ],
      ...{ otherwise: unanswered, ...COMMON },
    }),
  ),
  ...['roAssetPoolFiles', 'roSyncPoolFiles'].map((name) =>
    objectClass<PoolFiles>(name, {
      help: 'Finds files in a pool by their names.',
      create: native(`${name}(pool, files)`, [folderOf, someAssets], '', (runtime, folder, { assets }) =>
        Object.assign(new PoolFiles(name, runtime), { folder }).hold(assets),
      ),
      ...{ methods: POOL_FILE_METHODS, ...COMMON },
    }),
  ),
  inertClass('roAssetRealizer', 'It copies nothing out of a pool.', [
    native(
      'EstimateRealizedSizeInMegabytes(files)',
      [someAssets],
      'The size of those files.',
      (_, { assets }) => Math.ceil(assets.reduce((sum, { size }) => sum + (Number(size) || 0), 0) / 2 ** 20),
    ),
    accepted('Realize|ValidateFiles', 'Does nothing, and gives nothing.', () => null),
  ]),
  inertClass('roAssetFetcher', 'It fetches nothing into a pool.', [
    accepted('AsyncDownload|Download|AsyncSuggestCache', 'Does nothing, and gives false.', () => false),
  ]),
  inertClass('roSqliteDatabase', "There is no database, so BrightAuthor's user variables keep no values.", [
    accepted('Open|Create|RunBackground', 'Does nothing, and gives false.', () => false),
  ]),
];
