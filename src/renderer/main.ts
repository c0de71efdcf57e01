import { FULL_SCREEN_HASH, VIDEO_CODECS, type FromStage } from '../core/stage/messages';
import { silentFragment } from './clips/clip-stream';
import { fitIntoStudio } from './in-studio';
import { captureInput, isOwnWindow } from './keyboard';
import { connect } from './page/link';
import { onPicturesLost } from './pictures/picture-loss';
import { Stage } from './stage';

/** Chromium calls a codec power-efficient at this size only when a hardware decoder takes it. */
async function decodesInHardware(contentType: string): Promise<boolean> {
  const video = { contentType, width: 1920, height: 1080, bitrate: 10_000_000, framerate: 30 };
  return (await navigator.mediaCapabilities.decodingInfo({ type: 'media-source', video })).powerEfficient;
}

async function describeDecoders(): Promise<FromStage> {
  const supported = Object.entries(VIDEO_CODECS).filter(([, { mime }]) => MediaSource.isTypeSupported(mime));
  const codecs = supported.map(([name]) => name);
  const inHardware = await Promise.all(
    supported.map(([, { mime }]) => decodesInHardware(mime).catch(() => false)),
  );
  return { type: 'ready', codecs, hardware: codecs.filter((_, index) => inHardware[index]) };
}

// With no window manager, a browser's kiosk mode leaves a small window.
if (location.hash === FULL_SCREEN_HASH && outerWidth < screen.width) resizeTo(screen.width, screen.height);

if (top !== window) fitIntoStudio();

const link = connect();
const stage = new Stage(document.body, (report) => link.send(report));
link.listen((message) => stage.receive(message));
void describeDecoders().then((ready) => {
  link.send(ready);
  return stage.speakers.list();
});
// Made now, so that the first clip does not wait for it.
silentFragment().catch(() => undefined);
// The player replaces a window of its own.
onPicturesLost(() => (isOwnWindow ? link.send({ type: 'pictures-lost' }) : location.reload()));

captureInput(stage.operator, (message) => link.send(message));
