import type { Colour } from '../../card/look';
import { parseVideoMode } from '../../card/video-mode';
import type { Area, Size } from '../../media';
import { flag, native, text, whole, wrongType, type Native, type Reader } from '../machine/native';
import { accepted, objectClass } from '../runtime/object-class';
import { ScriptObject } from '../values/values';
import { createHandle, type StatelessObject } from './handle';

class Rectangle extends ScriptObject {
  readonly className = 'roRectangle';

  constructor(readonly area: Area) {
    super();
  }
}

/** A copy, so that changing the roRectangle later moves nothing. */
export const rectangle: Reader<Area> = (value) =>
  value instanceof Rectangle ? { ...value.area } : wrongType('an roRectangle', value);

/** `&hAARRGGBB`. */
export const colourOf = (bits: number): Colour => [
  (bits >> 16) & 255,
  (bits >> 8) & 255,
  bits & 255,
  bits >>> 24,
];
export const opaqueColourOf = (bits: number): Colour => colourOf(bits | 0xff000000);

const SIDES = { X: 'x', Y: 'y', Width: 'width', Height: 'height' } as const;

const RECTANGLE_METHODS = Object.entries(SIDES).flatMap(([name, side]): Native<Rectangle>[] => [
  native(`Get${name}()`, [], `Its ${side}.`, ({ area }) => area[side]),
  native(`Set${name}(n)`, [whole], `Sets its ${name.toLowerCase()}.`, ({ area }, pixels) => {
    area[side] = pixels;
  }),
]);

const size = (names: string, side: keyof Size): Native<StatelessObject> =>
  native(
    `${names}()`,
    [],
    `The canvas's ${side}.`,
    async ({ runtime }) => (await runtime.canvasSize())[side],
  );

const VIDEO_MODE_METHODS: Native<StatelessObject>[] = [
  native(
    'SetMode(mode)',
    [text],
    'Sets the canvas for what is shown from now on, as `videomode` does. False if it is no mode.',
    ({ runtime }, name) => {
      const canvas = name.length < 100 ? parseVideoMode(name) : undefined;
      if (canvas) runtime.videoMode = { name, canvas };
      return canvas !== undefined || name === '';
    },
  ),
  native(
    'GetMode()',
    [],
    'The mode that was set, or else the size of the canvas in the form 1280x720x60p.',
    async ({ runtime }) => {
      const { width, height } = await runtime.canvasSize();
      return runtime.videoMode && runtime.canvas !== 'screen'
        ? runtime.videoMode.name
        : `${width}x${height}x60p`;
    },
  ),
  size('GetResX|GetVideoResX|GetSafeWidth', 'width'),
  size('GetResY|GetVideoResY|GetSafeHeight', 'height'),
  native('GetSafeX|GetSafeY()', [], 'Always 0, since there is no overscan.', () => 0),
  native(
    'SetBackgroundColor(rgb)',
    [whole],
    'Sets the colour behind everything, as `&hRRGGBB`.',
    ({ runtime }, bits) => {
      runtime.stage.setScreen({ background: opaqueColourOf(bits) });
    },
  ),
  native('SetPowerSaveMode(on)', [flag], 'Turns the picture black.', ({ runtime }, powerSave) => {
    runtime.stage.setScreen({ powerSave });
  }),
  accepted('SetGraphicsZOrder|HdmiAudioDisable'),
];

export const SCREEN_CLASSES = [
  objectClass<StatelessObject>('roVideoMode', {
    help: 'Sets and reads the canvas that everything is shown on.',
    create: createHandle('roVideoMode'),
    methods: VIDEO_MODE_METHODS,
  }),
  objectClass<Rectangle>('roRectangle', {
    help: 'A part of the canvas, in its pixels.',
    create: native(
      'roRectangle(x, y, width, height)',
      [whole, whole, whole, whole],
      '',
      (_, x, y, width, height) => new Rectangle({ x, y, width, height }),
    ),
    methods: RECTANGLE_METHODS,
  }),
];
