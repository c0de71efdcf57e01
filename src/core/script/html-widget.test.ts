import { expect, it } from 'vitest';
import { eventsOf, PAGE, problemsOf } from '../testing/memory-card';
import { startCard } from '../testing/running-card';
import { cardWith, listening, outputOf, PORT } from './testing/run-script';

const files = { 'a/b c.html': PAGE, 'extra.js': 'extra()' };
const widget = (options) =>
  `w = CreateObject("roHtmlWidget", CreateObject("roRectangle", 1, 2, 300, 400)${options ? `, {${options}}` : ''})`;

it.each(['file:/SD:/a/b c.html', 'file:///sd:/a/b%20c.html', 'file:///a/b c.html', 'file:/a/b c.html'])(
  'loads %s, and tells a port that is set afterwards',
  async (url) => {
    const source = [PORT, widget(`url: "${url}"`), 'w.SetPort(port)', ...listening('msg.GetData().reason')];
    expect(await eventsOf(cardWith(source, { files }), 1)).toMatchObject([
      { type: 'play', file: 'a/b c.html', url },
      { text: 'roHtmlWidgetEvent load-started' },
      { text: 'roHtmlWidgetEvent load-finished' },
    ]);
  },
);

it('tells of a page that is missing, in check and to the script, and that there is no Node', async () => {
  const source = [
    PORT,
    widget('port: port, nodejs_enabled: true'),
    'w.SetUrl("file:///gone.html")',
    ...listening('msg.GetData().uri'),
  ];
  expect(await problemsOf(cardWith(source))).toEqual(['autorun.brs:3 missing-file']);
  expect(await outputOf(source)).toEqual([
    '3: missing-file',
    '2: ignored',
    'roHtmlWidgetEvent invalid',
    'roHtmlWidgetEvent file:///gone.html',
  ]);
});

it('is hidden and deaf at first, and passes on its options, its changes and messages both ways', async () => {
  const options =
    'url: "file:///a/b c.html", port: port, brightsign_js_objects_enabled: true, javascript_injection: {deferred: [{source: "extra.js"}]}';
  const { run, last, items, wait, logged } = await startCard(
    cardWith(
      [
        ...[PORT, widget(options), 'for each msg in port', 'if msg.GetData().reason = "message"'],
        'print msg.GetData().message.score : w.PostJSMessage({Reply: "ok"})',
        'w.Show() : w.EnableMouseEvents(true) : w.SetTransform("rot90") : w.SetAlpha(51)',
        ...['end if', 'next'],
      ],
      { files },
    ),
  );
  await wait(10);
  const [item] = items();
  expect(item).toMatchObject({
    kind: 'page',
    options: { device: { model: 'XT1144' }, injected: { loaded: ['extra()'] } },
  });
  expect(last('controls')).toMatchObject({
    isHidden: true,
    page: { takesTouches: false, zone: { area: { x: 1, width: 300 } } },
  });
  run.fromStage({ type: 'started', item: item.id });
  run.input({ type: 'page-word', page: item.id, word: { type: 'post', text: '{"score":"7"}' } });
  await wait(10);
  expect(logged.at(-1)).toEqual({ type: 'print', text: '7' });
  expect(last('to-page')).toMatchObject({ page: item.id, word: { type: 'post', text: '{"reply":"ok"}' } });
  expect(last('controls')).toMatchObject({
    isHidden: false,
    page: { takesTouches: true, rotation: 90, opacity: 0.2 },
  });
});
