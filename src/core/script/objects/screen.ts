import type { Colour } from '../../card/look';
import { parseVideoMode } from '../../card/video-mode';
import type { Area, Rotation, Size } from '../../media';
import { formatJson, parseJson } from '../functions/json';
import { keysOf, List } from '../machine/containers';
import {
  anything,
  flag,
  native,
  text,
  variadic,
  whole,
  wrongType,
  type Native,
  type Reader,
} from '../machine/native';
import { accepted, objectClass } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { ScriptObject } from '../values/values';
import { createHandle, type Handle } from './handle';
import { SOURCE_METHODS } from './resource';

class Rectangle extends ScriptObject {
  readonly className = 'roRectangle';

  constructor(readonly area: Area) {
    super();
  }
}

/** A copy, so that changing the roRectangle later moves nothing. */
export const rectangle: Reader<Area> = (value) =>
  value instanceof Rectangle ? { ...value.area } : wrongType('an roRectangle', value);

export const TURNS = new Map<string, Rotation>([
  ['identity', 0],
  ['rot90', 90],
  ['rot180', 180],
  ['rot270', 270],
]);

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

const size = (names: string, side: keyof Size): Native<Handle> =>
  native(
    `${names}()`,
    [],
    `The canvas's ${side}.`,
    async ({ runtime }) => (await runtime.canvasSize())[side],
  );

async function modeOf(runtime: ScriptRuntime): Promise<string> {
  const { width, height } = await runtime.canvasSize();
  return runtime.videoMode && runtime.canvas !== 'screen' ? runtime.videoMode.name : `${width}x${height}x60p`;
}

const VIDEO_MODE_METHODS: Native<Handle>[] = [
  native(
    'SetMode(mode)',
    [text],
    'Sets the canvas for what is shown from now on, as `videomode` does. False if it is no mode. A modern script starts in it from then on.',
    ({ runtime }, name) => {
      const isMode = runtime.useVideoMode(name);
      if (isMode) runtime.remember('videoMode', name);
      return isMode || name === '';
    },
  ),
  native(
    'GetMode()',
    [],
    'The mode that was set, or else the size of the canvas in the form 1280x720x60p.',
    ({ runtime }) => modeOf(runtime),
  ),
  native(
    'SetModeForNextBoot(mode)',
    [text],
    'Sets the canvas from its next start on.',
    ({ runtime }, name) => {
      const isMode = parseVideoMode(name.replace(/:.*/s, '')) !== undefined;
      if (isMode) runtime.remember('videoMode', name);
      return isMode;
    },
  ),
  native(
    'GetModeForNextBoot()',
    [],
    'The mode that was last set, or "auto".',
    ({ runtime }) => runtime.recall('videoMode') ?? 'auto',
  ),
  native(
    'GetConfiguredMode|GetActiveMode()',
    [],
    'An associative array of `videomode`, `width`, `height`, `graphicsPlaneWidth` and `graphicsPlaneHeight`.',
    async ({ runtime }) => {
      const { width, height } = await runtime.canvasSize();
      return keysOf({
        videomode: await modeOf(runtime),
        width,
        height,
        graphicsPlaneWidth: width,
        graphicsPlaneHeight: height,
      });
    },
  ),
  native(
    'GetScreenModes()',
    [],
    'An array of one screen, with `video_mode` and `transform`, or else what was last set.',
    async ({ runtime }) =>
      parseJson(runtime.recall('screenModes') ?? '', runtime.encoding) ??
      new List('roArray', [
        keysOf({
          name: 'HDMI-1',
          enabled: true,
          video_mode: await modeOf(runtime),
          transform: 'normal',
          display_x: 0,
          display_y: 0,
        }),
      ]),
  ),
  {
    ...native(
      'SetScreenModes(screens)',
      [anything],
      'Only keeps them. The settings turn and place the screens.',
      ({ runtime }: Handle, screens) => runtime.remember('screenModes', formatJson(screens)),
    ),
    isIgnored: true,
  },
  variadic(
    'GetEdidIdentity|GetHdmiOutputStatus|GetHdmiInputStatus()',
    0,
    'Nothing, as with no monitor attached.',
    () => null,
  ),
  variadic('GetDecoderModes()', 0, 'Always an empty array.', () => new List('roArray')),
  size('GetResX|GetVideoResX|GetOutputResX|GetSafeWidth', 'width'),
  size('GetResY|GetVideoResY|GetOutputResY|GetSafeHeight', 'height'),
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
  accepted(
    'SetGraphicsZOrder|HdmiAudioDisable|SetSyncDomain|SetMultiscreenBezel|Set3dMode|SetDecoderMode|SetImageSizeThreshold',
  ),
  accepted('Screenshot', 'Does nothing, and gives false.', () => false),
];

export const SCREEN_CLASSES = [
  objectClass<Handle>('roVideoMode', {
    help: 'Sets and reads the canvas that everything is shown on.',
    create: createHandle('roVideoMode'),
    methods: VIDEO_MODE_METHODS,
    shares: [SOURCE_METHODS],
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
