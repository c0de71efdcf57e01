import { parseNumber } from '../card/values';
import type { Area, Point, Size } from '../media';

/** One screen's tile of a picture that several share. */
export interface Wall {
  columns: number;
  rows: number;
  /** Counted by rows from the top left, from 0. */
  tile: number;
  /** What the frames hide between two tiles, as shares of a tile's width and height. */
  gap: Point;
}

const MOST_TILES_ACROSS = 16;

const pairIn = (text: string): (number | undefined)[] =>
  text.split(/[x×*]/i).map((part) => parseNumber(part.replace('%', '').trim()));

export function parseGrid(text: string): Pick<Wall, 'columns' | 'rows'> | undefined {
  const [columns, rows, ...more] = pairIn(text);
  const isCount = (one: number | undefined): one is number =>
    Number.isInteger(one) && Number(one) >= 1 && Number(one) <= MOST_TILES_ACROSS;
  return isCount(columns) && isCount(rows) && !more.length ? { columns, rows } : undefined;
}

/** In percent. One number does for both. */
export function parseGap(text: string): Point | undefined {
  const parts = pairIn(text);
  const [x = 0, y = x] = parts;
  return parts.length <= 2 && parts.every((one) => one !== undefined && one >= 0 && one <= 100)
    ? { x: x / 100, y: y / 100 }
    : undefined;
}

/** The whole picture, in the pixels of a screen that shows one tile of it. */
export function wholeWall(screen: Size, wall: Wall | undefined): Area {
  if (!wall) return { x: 0, y: 0, ...screen };
  const { columns, rows, tile, gap } = wall;
  const [across, down] = [Math.round(screen.width * (1 + gap.x)), Math.round(screen.height * (1 + gap.y))];
  return {
    x: -across * (tile % columns),
    y: -down * Math.floor(tile / columns),
    width: across * (columns - 1) + screen.width,
    height: down * (rows - 1) + screen.height,
  };
}
