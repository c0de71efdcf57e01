import type { ToStage, TouchLayout } from '../../core/stage/messages';
import type { Live } from '../../core/studio/messages';

/** Follows what the stage is told, so that the studio can draw the regions that answer now. */
export class RegionOutline {
  private layout: TouchLayout | undefined;
  private active: number[] = [];

  get now(): Live['outline'] {
    if (!this.layout) return null;
    const { canvas, grid, regions } = this.layout;
    return { canvas, grid, shapes: this.active.flatMap((index) => regions[index]?.shape ?? []) };
  }

  toStage(message: ToStage): void {
    if (message.type === 'reset') [this.layout, this.active] = [undefined, []];
    else if (message.type === 'layout') this.layout = message;
    else if (message.type === 'regions') this.active = message.active;
  }
}
