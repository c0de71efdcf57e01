import { canvasOf } from '../../card/look';
import type { Canvas } from '../../card/video-mode';
import type { Card } from '../../load/card';
import type { Effect } from '../../show/program';
import type { TouchLayout } from '../../stage/messages';
import type { Region } from '../../stage/regions';

type Layout = Extract<Effect, { type: 'layout' }>;

/** The regions alone, which can answer touches before any picture has been looked up. */
export function bareLayout({ look, grid, regions, pointer }: Layout, defaultCanvas: Canvas): TouchLayout {
  const canvas = canvasOf(look, defaultCanvas);
  return {
    canvas,
    grid,
    regions: regions.map(({ shape }) => ({ shape, rollover: null })),
    cursor: null,
    pointer,
  };
}

/** The rollover pictures and the cursor, by media id. */
export async function layoutPictures(
  layout: Layout,
  { media }: Card,
): Promise<Pick<TouchLayout, 'regions' | 'cursor'>> {
  const idOf = async (file: string | null): Promise<string | null> => {
    const found = file === null ? null : (await media.inspect(file)).media;
    return found?.kind === 'still' ? found.id : null;
  };
  const regions: Region[] = [];
  for (const { shape, rollover } of layout.regions)
    regions.push({
      shape,
      rollover: rollover && { ...rollover, on: await idOf(rollover.on), off: await idOf(rollover.off) },
    });
  return { regions, cursor: await idOf(layout.cursor) };
}
