import { DEFAULT_LOOK } from '../../card/look';
import { SCRIPT_LIMITS } from '../../limits';
import type { Point, Size } from '../../media';
import { boundsOf, contains, type Region, type Shape } from '../../stage/regions';
import { path } from '../functions/file-functions';
import { anything, flag, native, optional, whole, type Native } from '../machine/native';
import type { ScriptInput } from '../runtime/link';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { failLimit } from '../values/errors';
import { Resource, SOURCE_METHODS } from './resource';

interface Spot {
  id: number;
  shape: Shape;
  isEnabled: boolean;
  pictures?: { on: string | null; off: string | null };
  origin?: Point | undefined;
}

export class TouchScreen extends Resource {
  readonly className = 'roTouchScreen';
  resolution: Size | undefined;
  cursor = { file: null as string | null, isShown: false, hotSpot: { x: 0, y: 0 } };
  private spots: Spot[] = [];
  /** The original drew rollovers into the picture, so they outlast their regions until the next one. */
  private leftovers: Spot[] = [];

  constructor(
    runtime: ScriptRuntime,
    private readonly screen: Size,
  ) {
    super(runtime);
    this.changed();
  }

  /** A new picture has been shown. */
  static paintOver(runtime: ScriptRuntime): void {
    for (const touch of TouchScreen.all(runtime)) {
      if (touch.leftovers.splice(0).length) touch.changed();
    }
  }

  private static all({ resources }: ScriptRuntime): TouchScreen[] {
    return resources.filter((resource) => resource instanceof TouchScreen);
  }

  private get grid(): Size {
    const { canvas } = this.runtime;
    const { width, height } = this.resolution ?? (canvas === 'screen' ? this.screen : canvas);
    return { width, height };
  }

  add(id: number, shape: Shape): void {
    if (this.spots.length >= SCRIPT_LIMITS.touchRegions)
      failLimit('touch regions', SCRIPT_LIMITS.touchRegions);
    this.spots.push({ id, shape, isEnabled: true });
    this.changed();
  }

  /** Gives whether there is such a region. */
  change(id: number, change: Partial<Spot>): boolean {
    const spots = this.spots.filter((spot) => spot.id === id);
    for (const spot of spots) Object.assign(spot, change);
    this.changed();
    return spots.length > 0;
  }

  clear(): void {
    const drawn = this.spots.splice(0).filter(({ isEnabled, pictures }) => isEnabled && pictures);
    const still = drawn.map((spot) => ({
      ...spot,
      pictures: { on: spot.pictures?.off ?? null, off: spot.pictures?.off ?? null },
    }));
    if (still.length) this.leftovers = still;
    this.changed();
  }

  /** The stage draws the newest touch screen's pictures, and tells of every touch on its grid. */
  changed(): void {
    const { runtime } = this;
    runtime.defer(TouchScreen, () => {
      const newest = TouchScreen.all(runtime).at(-1);
      const { grid } = newest ?? this;
      const spots = newest ? [...newest.leftovers, ...newest.spots].filter(({ pictures }) => pictures) : [];
      const regions: Region[] = [{ shape: { x: 0, y: 0, ...grid }, rollover: null }, ...spots.map(regionOf)];
      const { file, ...pointer } = newest?.cursor ?? { ...this.cursor, isShown: false };
      runtime.stage.setTouch({
        type: 'layout',
        look: { ...DEFAULT_LOOK, canvas: runtime.canvas },
        grid,
        regions,
        cursor: file,
        pointer,
      });
      const active = [0, ...spots.flatMap(({ isEnabled }, at) => (isEnabled ? at + 1 : []))];
      runtime.stage.setTouch({ type: 'regions', scene: 0, active, withLayer: null });
    });
  }

  override hear(input: ScriptInput): void {
    if (input.type !== 'touch') return;
    const [own, told] = [this.grid, (TouchScreen.all(this.runtime).at(-1) ?? this).grid];
    const at = {
      x: Math.floor((input.x * own.width) / told.width),
      y: Math.floor((input.y * own.height) / told.height),
    };
    for (const { id, shape, isEnabled } of this.spots)
      if (isEnabled && contains(shape, at)) this.send('roTouchEvent', { value: id, ...at });
  }

  override destroy(): void {
    this.changed();
  }
}

function regionOf({ shape, pictures, origin }: Spot): Region {
  const { x, y } = origin ?? boundsOf(shape);
  return { shape, rollover: pictures ? { ...pictures, origin: { x, y }, isFromCorner: true } : null };
}

const fileOf = async ({ runtime }: TouchScreen, written: string): Promise<string | null> =>
  written ? ((await runtime.stage.findPicture(written, runtime.place))?.file ?? null) : null;

const METHODS: Native<TouchScreen>[] = [
  native(
    'SetResolution(width, height)',
    [whole, whole],
    'Sets the size of the grid that regions and events use. By default, that is the canvas.',
    (self, width, height) => {
      if (width < 1 || height < 1) return false;
      self.resolution = { width, height };
      self.changed();
      return true;
    },
  ),
  native(
    'AddRectangleRegion|AddRectangle_region(x, y, width, height, id)',
    [whole, whole, whole, whole, whole],
    'Adds a rectangular region.',
    (self, x, y, width, height, id) => self.add(id, { x, y, width, height }),
  ),
  native(
    'AddCircleRegion|AddCircle_region(x, y, radius, id)',
    [whole, whole, whole, whole],
    'Adds a round region, with its centre at x, y.',
    (self, x, y, radius, id) => self.add(id, { x, y, radius }),
  ),
  native('EnableRegion(id, on)', [whole, flag], 'Switches a region on or off.', (self, id, isEnabled) =>
    self.change(id, { isEnabled }),
  ),
  native('ClearRegions()', [], 'Removes all regions. Their rollovers stay until the next picture.', (self) =>
    self.clear(),
  ),
  native(
    'EnableRollover(id, onImage, offImage, cache, imagePlayer)',
    [whole, path, path, optional(anything), optional(anything)],
    'Shows one picture while the pointer is in the region, and the other while it is not.',
    async (self, id, on, off) =>
      self.change(id, { pictures: { on: await fileOf(self, on), off: await fileOf(self, off) } }),
  ),
  native(
    'SetRollOverOrigin(id, x, y)',
    [whole, whole, whole],
    "Sets the top left corner of a region's rollover pictures. With -1, -1, it is the region's own corner.",
    (self, id, x, y) => self.change(id, { origin: x === -1 && y === -1 ? undefined : { x, y } }),
  ),
  native('EnableCursor(on)', [flag], 'Shows a cursor, once a mouse has moved.', (self, isShown) => {
    self.cursor = { ...self.cursor, isShown };
    self.changed();
  }),
  native(
    'SetCursorBitmap(path, hotX, hotY)',
    [path, whole, whole],
    'Uses a picture for the cursor, in place of the arrow.',
    async (self, written, x, y) => {
      self.cursor = { ...self.cursor, file: await fileOf(self, written), hotSpot: { x, y } };
      self.changed();
      return self.cursor.file !== null;
    },
  ),
  accepted('SetCursorPosition', "Accepted, with no effect: the pointer is the system's."),
  native('IsMousePresent()', [], 'Always true.', () => true),
];

export const TOUCH_SCREEN = objectClass<TouchScreen>('roTouchScreen', {
  help: 'Sends an roTouchEvent for each region that a touch or a click is in.',
  create: native(
    'roTouchScreen()',
    [],
    '',
    async (runtime) => new TouchScreen(runtime, await runtime.stage.screenSize()),
  ),
  methods: METHODS,
  shares: [SOURCE_METHODS],
});
