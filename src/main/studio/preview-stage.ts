import type { Rotation } from '../../core/media';
import type { FromStage, LinkToStage, ToStage, TouchLayout } from '../../core/stage/messages';
import type { Live } from '../../core/studio/messages';

/** The stage in the studio's page, if one is open. */
export class PreviewStage {
  hasSound = true;
  private link: LinkToStage | undefined;
  private layout: TouchLayout | undefined;
  private active: number[] = [];

  constructor(
    public rotation: Rotation,
    private readonly heard: (message: FromStage | { type: 'gone' }) => void,
  ) {}

  get isThere(): boolean {
    return this.link !== undefined;
  }

  get outline(): Live['outline'] {
    if (!this.layout) return null;
    const { canvas, grid, regions } = this.layout;
    return { canvas, grid, shapes: this.active.flatMap((index) => regions[index]?.shape ?? []) };
  }

  attach(link: LinkToStage, closed: Promise<void>): void {
    link.listen((message) => {
      if (message.type === 'ready') this.link = link;
      if (link === this.link) this.heard(message);
    });
    void closed.then(() => {
      if (link !== this.link) return;
      this.link = undefined;
      this.heard({ type: 'gone' });
    });
  }

  setUp(clockOffsetMs: number): void {
    this.send({ type: 'setup', rotation: this.rotation, gain: Number(this.hasSound), clockOffsetMs });
  }

  send(message: ToStage): void {
    if (message.type === 'reset') [this.layout, this.active] = [undefined, []];
    else if (message.type === 'layout') this.layout = message;
    else if (message.type === 'regions') this.active = message.active;
    this.link?.send(message);
  }
}
