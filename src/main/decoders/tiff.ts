import {
  ColorSpace,
  ImageMagick,
  initializeImageMagick,
  MagickFormat,
  MagickImage,
  MagickReadSettings,
  Orientation,
} from '@imagemagick/magick-wasm';
import { turned } from '../../core/stage/geometry';
import { readWasm, type Decoder } from './decoder';

/** The format is named, so that no other of ImageMagick's readers is ever used. */
const firstPicture = (): MagickReadSettings =>
  new MagickReadSettings({ format: MagickFormat.Tiff, frameIndex: 0, frameCount: 1 });

export async function openTiff(bytes: Buffer): Promise<Decoder> {
  await initializeImageMagick(readWasm('magick'));
  return {
    facts() {
      const image = MagickImage.create();
      image.ping(bytes, firstPicture());
      const { width, height, orientation } = image;
      return { size: turned({ width, height }, orientation >= Orientation.LeftTop ? 90 : 0) };
    },
    draw: () =>
      Promise.resolve(
        ImageMagick.read(bytes, firstPicture(), (image) => {
          const profile =
            image.colorSpace === ColorSpace.sRGB ? image.getColorProfile()?.data.slice() : undefined;
          image.autoOrient();
          [image.colorSpace, image.depth] = [ColorSpace.sRGB, 8];
          const { width, height } = image;
          return image.write(MagickFormat.Rgba, (rgba) => ({ width, height, rgba: rgba.slice(), profile }));
        }),
      ),
  };
}
