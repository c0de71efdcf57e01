import type { ImageMode, Look } from '../../card/look';
import { LAST_TRANSITION } from '../../card/transitions';
import type { Area } from '../../media';
import { native, whole, type Answer } from '../machine/native';
import { accepted, objectClass, type SharedMethods } from '../runtime/object-class';
import type { ScriptRuntime } from '../runtime/runtime';
import { mediaPath, MediaPlayer, ZONE_METHODS } from './media-player';
import { SOURCE_METHODS } from './resource';
import { rectangle } from './screen';
import { TouchScreen } from './touch-screen';

const LONGEST_TRANSITION_MS = 60_000;

class ImagePlayer extends MediaPlayer {
  /** The one hidden buffer, which showing any file uses up. */
  preloaded: { file: string; change: Partial<Look> | undefined } | undefined;

  constructor(
    readonly className: string,
    runtime: ScriptRuntime,
    area?: Area,
  ) {
    super(runtime, 'still');
    if (area) this.setLook({ area });
  }

  override async preload(file: string, change?: Partial<Look>): Promise<boolean> {
    this.preloaded = (await super.preload(file, change)) ? { file, change } : undefined;
    return this.preloaded !== undefined;
  }

  display(file: string, change?: Partial<Look>): Answer {
    this.preloaded = undefined;
    return this.play(file, change);
  }

  protected began(): void {
    TouchScreen.paintOver(this.runtime);
  }
}

const isImageMode = (mode: number): mode is ImageMode => mode >= 0 && mode <= 3;

function lookOf(mode: number, x: number, y: number): Partial<Look> {
  return {
    ...(isImageMode(mode) ? { imageMode: mode } : {}),
    ...(x < 0 && y < 0 ? {} : { focus: { x, y } }),
  };
}

const EXTENDED = [mediaPath, whole, whole, whole] as const;

const IMAGE_METHODS: SharedMethods<ImagePlayer> = {
  title: 'Players of stills',
  methods: [
    native(
      'DisplayFile(path)',
      [mediaPath],
      'Shows the picture. It gives false if the picture cannot be shown.',
      (self, file) => self.display(file),
    ),
    native(
      'DisplayFileEx(path, mode, x, y)',
      EXTENDED,
      'Shows the picture in that mode, with its point x, y as near the centre as it can be. The point -1, -1 is its middle.',
      (self, file, ...how) => self.display(file, lookOf(...how)),
    ),
    native('PreloadFile(path)', [mediaPath], 'Loads the picture ahead, for `DisplayPreload`.', (self, file) =>
      self.preload(file),
    ),
    native(
      'PreloadFileEx(path, mode, x, y)',
      EXTENDED,
      'Loads the picture ahead, with the mode and point that `DisplayFileEx` takes.',
      (self, file, ...how) => self.preload(file, lookOf(...how)),
    ),
    native(
      'DisplayPreload()',
      [],
      'Shows the picture that was loaded ahead, unless another has been shown since.',
      (self) => {
        const { preloaded } = self;
        return preloaded ? self.display(preloaded.file, preloaded.change) : false;
      },
    ),
    accepted('OverlayImage', 'Does nothing, and gives false.', () => false),
    native('StopDisplay()', [], 'Takes the picture away.', (self) => self.stop('cleared')),
    native(
      'SetDefaultMode(n)',
      [whole],
      'Sets how pictures fill their area: 0 centres them unscaled, which is the default; 1 fits; 2 fills and crops; 3 stretches.',
      (self, imageMode) => {
        if (isImageMode(imageMode)) self.setLook({ imageMode });
        return isImageMode(imageMode);
      },
    ),
    native(
      'SetDefaultTransition(n)',
      [whole],
      `As a playlist's \`transition\`. One above ${LAST_TRANSITION} is a cut.`,
      (self, transition) =>
        self.setLook({ transition: transition > 0 && transition <= LAST_TRANSITION ? transition : 0 }),
    ),
    native(
      'SetTransitionDuration(ms)',
      [whole],
      'Sets how long a transition lasts. The default is 1000.',
      (self, ms) => self.setLook({ transitionMs: Math.min(LONGEST_TRANSITION_MS, Math.max(0, ms)) }),
    ),
  ],
};

const shares = [IMAGE_METHODS, ZONE_METHODS, SOURCE_METHODS];

export const IMAGE_CLASSES = [
  objectClass<ImagePlayer>('roImagePlayer', {
    help: 'Shows stills. It sends no events.',
    create: native('roImagePlayer()', [], '', (runtime) => new ImagePlayer('roImagePlayer', runtime)),
    shares,
  }),
  objectClass<ImagePlayer>('roImageWidget', {
    help: 'Shows stills in a rectangle.',
    create: native(
      'roImageWidget(rectangle)',
      [rectangle],
      '',
      (runtime, area) => new ImagePlayer('roImageWidget', runtime, area),
    ),
    shares,
    isLater: true,
  }),
];
