import type { Canvas } from '../../core/card/video-mode';
import type { IdleNotice } from '../../core/stage/messages';
import { element } from '../page/elements';
import { PictureBox, type Picture } from './picture-box';

/** A picture that needs no loading. With no content it is just the background. */
export function plainPicture(canvas: Canvas, ...content: HTMLElement[]): Picture {
  const box = new PictureBox();
  box.content.append(...content);
  return { box, layOut: (screen) => box.fit(canvas, screen), dispose: () => undefined };
}

export function noticePicture({ title, lines, footnote = '' }: IdleNotice): Picture {
  const icon = Object.assign(new Image(), { src: 'icon.svg', alt: '' });
  const paragraphs = lines.map((line) => element('p', '', line));
  return plainPicture(
    'screen',
    element(
      'div',
      'filling notice',
      icon,
      element('h1', '', title),
      ...paragraphs,
      element('small', '', footnote),
    ),
  );
}
