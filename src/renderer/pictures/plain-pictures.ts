import type { Canvas } from '../../core/card/video-mode';
import type { IdleNotice, TextItem } from '../../core/stage/messages';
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

const MOST_BARS = 8;

/** The highest counters, each with a bar. The foot of the screen is left free for a card's own button. */
export function counterChart({ canvas, lines: [title = '', ...lines] }: TextItem): Picture {
  const counters = lines.slice(0, MOST_BARS).map((line) => line.split(/\t(?=\d+$)/));
  const most = Math.max(1, ...counters.map(([, value]) => Number(value)));
  const rows = counters.flatMap(([name = '', value]) => {
    const bar = element('div', 'bar');
    bar.style.width = `${(100 * Number(value)) / most}%`;
    return [element('span', '', name), bar, element('b', '', Number(value).toLocaleString())];
  });
  const rest = lines.length - counters.length;
  const note = rest ? `and ${rest} more` : lines.length ? '' : 'Nothing has been counted yet.';
  const chart = element(
    'div',
    'filling counters',
    element('h1', '', title),
    element('div', 'bars', ...rows),
    element('p', '', note),
  );
  return plainPicture(canvas, chart);
}
