import { canvasOf } from '../../card/look';
import type { Card } from '../../load/card';
import { problemAt, type Finding } from '../../problem';
import { wordsOf, type Drawing } from '../../show/drawings';
import type { Effect } from '../../show/program';
import type { Widget } from '../../stage/widgets';
import type { Host } from '../host/host';
import { WordSource } from './word-source';

type DrawEffect = Extract<Effect, { type: 'draw' }>;

interface Drawn {
  /** The drawing as text, so that one which is asked for on every pass is left alone. */
  key: string;
  source?: WordSource | undefined;
  /** Undefined until its files have been looked up. */
  widgetOf?: (strings: string[]) => Widget | null;
}

/** Turns the overlays and text zones of a playlist or table into the widgets that scripts use too. */
export class Drawer {
  /** Resolves when all that has been asked for is on the stage. */
  lookingUp: Promise<void> | undefined;
  private readonly drawn = new Map<number, Drawn>();

  constructor(
    private readonly card: Card,
    private readonly host: Host,
  ) {}

  draw(effect: DrawEffect): void {
    const { card, host } = this;
    const { id, drawing, place } = effect;
    const [before, key] = [this.drawn.get(id), JSON.stringify(drawing)];
    if (key === (before?.key ?? 'null')) return;
    before?.source?.stop();
    const drawn: Drawn = { key };
    this.drawn.set(id, drawn);
    const report = (finding: Finding): void => host.log({ type: 'problem', ...problemAt(place, finding) });
    const changed = (): void => {
      if (this.drawn.get(id) === drawn && drawn.widgetOf)
        host.tellStage({ type: 'widget', id, widget: drawn.widgetOf(drawn.source?.strings ?? []) });
    };
    const words = wordsOf(drawing);
    drawn.source = words && new WordSource(words, { files: card.files, host, changed, report });
    const lookingUp = Promise.all([
      drawing && this.lookUp(drawing, effect, report),
      drawn.source?.ready,
      this.lookingUp,
    ]).then(([widgetOf]) => {
      drawn.widgetOf = widgetOf ?? (() => null);
      changed();
      if (this.lookingUp === lookingUp) this.lookingUp = undefined;
    });
    this.lookingUp = lookingUp;
  }

  stop(): void {
    for (const { source } of this.drawn.values()) source?.stop();
    this.drawn.clear();
  }

  private async lookUp(
    drawing: Drawing,
    { look }: DrawEffect,
    report: (finding: Finding) => void,
  ): Promise<Drawn['widgetOf']> {
    const { media } = this.card;
    const idOf = async (file: string): Promise<string | undefined> => {
      const found = await media.inspect(file);
      found.findings.forEach(report);
      return found.media?.kind === 'still' ? found.media.id : undefined;
    };
    if (drawing.kind === 'corner-clock') return () => drawing;
    if (drawing.kind === 'ticker') return (strings) => (strings.length ? { kind: 'ticker', strings } : null);
    if (drawing.kind === 'logo') {
      const picture = await idOf(drawing.file);
      return () => (picture ? { kind: 'logo', corner: drawing.corner, picture } : null);
    }
    const { area, depth, style } = drawing;
    const { foreground, background, textArea, language } = style;
    const backdropId = style.backdrop && (await idOf(style.backdrop.file));
    const placed = {
      ...{ depth, foreground, background, textArea },
      zone: { canvas: canvasOf(look, this.host.defaultCanvas), area },
      font: style.font && media.fontId(style.font),
      backdrop: backdropId ? { id: backdropId, isStretched: style.backdrop?.isStretched ?? false } : null,
    };
    if (drawing.kind === 'clock') return () => ({ ...placed, kind: 'clock', shows: drawing.shows, language });
    const { kind, mode, lineCount, pauseMs, quarterTurns, alignment } = drawing;
    return (strings) => ({
      ...placed,
      kind,
      mode,
      lineCount,
      pauseMs,
      quarterTurns,
      alignment,
      strings,
      dropped: 0,
    });
  }
}
