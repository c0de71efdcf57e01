import type { Point } from '../../core/media';
import type { ActiveRegions, FromStage, TouchLayout } from '../../core/stage/messages';
import { boundsOf, contains, onGrid } from '../../core/stage/regions';
import type { Display } from '../pictures/display';
import { Overlay } from './overlay';

const NO_REGIONS: ActiveRegions = { scene: 0, active: [], withLayer: null };
const LEAST_REGIONS_FOR_CURSOR = 2;
/** As a share of the screen. A larger region means "touch anywhere". */
const LARGEST_BUTTON = 0.25;

const CONTROLS = '.for-visitors';

const placeOf = ({ screenX, screenY }: PointerEvent): string => `${screenX} ${screenY}`;

/** Hears presses and hit-tests them. Only the first finger, or the main mouse button, counts. */
export class TouchSurface {
  /** The visitors' controls are up. */
  hasControls = false;
  private readonly overlay: Overlay;
  private layout: TouchLayout | undefined;
  private regions = NO_REGIONS;
  /** Lags behind `regions` until their picture is up. */
  private drawn = NO_REGIONS;
  /** On the panel. A finger has a place only while it is down. */
  private pointer: { at: Point; isMouse: boolean } | undefined;
  /** The system has a pointer even with no mouse attached, so it counts only once it has left this place. */
  private restingPlace: string | undefined;

  constructor(
    private readonly display: Display,
    private readonly touched: (touch: FromStage, isOnButton: boolean) => void,
    /** There has been a press, wherever it was. */
    private readonly pressed: () => void,
  ) {
    this.overlay = new Overlay(display);
    display.onLayOut(() => this.draw());
    addEventListener('pointerdown', (event) => this.press(event));
    addEventListener('pointerover', (event) => (this.restingPlace ??= placeOf(event)));
    addEventListener('pointermove', (event) => placeOf(event) !== this.restingPlace && this.move(event));
    for (const type of ['pointerup', 'pointercancel'] as const)
      addEventListener(type, (event) => event.pointerType !== 'mouse' && this.leave(event));
    document.documentElement.addEventListener('pointerleave', (event) => this.leave(event));
  }

  setLayout(layout: TouchLayout | undefined): void {
    this.layout = layout;
    this.overlay.load(layout);
    this.draw();
  }

  setRegions(regions: ActiveRegions): void {
    this.regions = regions;
    if (regions.withLayer === null) this.reveal();
  }

  /** Rollover pictures change in the same frame as the picture under them. */
  layerIsUp(layer: number): void {
    if (layer === this.regions.withLayer) this.reveal();
  }

  clear(): void {
    this.regions = this.drawn = NO_REGIONS;
    this.setLayout(undefined);
  }

  /** A tap from a panel that the player reads itself, as shares of the screen's width and height. */
  pressAt({ x, y }: Point): void {
    const { pointer, display } = this;
    this.pointer = { at: { x: x * display.panel.width, y: y * display.panel.height }, isMouse: false };
    this.hitTest();
    this.pointer = pointer;
  }

  private reveal(): void {
    if (this.drawn === this.regions) return;
    this.drawn = this.regions;
    this.draw();
  }

  private press(event: PointerEvent): void {
    if (!event.isPrimary || event.button !== 0) return;
    this.move(event);
    this.hitTest();
  }

  private hitTest(): void {
    const point = this.gridPoint;
    const { layout, regions } = this;
    const [shape] = this.hovered(regions).flatMap((index) => layout?.regions[index]?.shape ?? []);
    if (!point || !layout || !shape || this.isOnControls) {
      this.pressed();
      return;
    }
    const { width, height } = boundsOf(shape);
    const isOnButton = width * height <= LARGEST_BUTTON * layout.grid.width * layout.grid.height;
    this.touched({ type: 'touch', scene: regions.scene, ...point }, isOnButton);
  }

  private move({ isPrimary, clientX, clientY, pointerType }: PointerEvent): void {
    if (!isPrimary) return;
    const at = { x: clientX * devicePixelRatio, y: clientY * devicePixelRatio };
    this.pointer = { at, isMouse: pointerType === 'mouse' };
    if (this.pointer.isMouse) this.restingPlace = 'left';
    this.draw();
  }

  private leave({ isPrimary }: PointerEvent): void {
    if (!isPrimary) return;
    this.pointer = undefined;
    this.draw();
  }

  /** Those lie over the regions. Finding that out can cost a layout, so it is done only while there are any. */
  private get isOnControls(): boolean {
    const { x = 0, y = 0 } = this.pointer?.at ?? {};
    if (!document.querySelector(CONTROLS)) return false;
    return Boolean(document.elementFromPoint(x / devicePixelRatio, y / devicePixelRatio)?.closest(CONTROLS));
  }

  private get gridPoint(): Point | undefined {
    const { pointer, layout, display } = this;
    return (
      pointer && layout && onGrid(display.inPicture(pointer.at), display.size, 0, layout.canvas, layout.grid)
    );
  }

  private hovered({ active }: ActiveRegions): number[] {
    const point = this.gridPoint;
    return active.filter((index) => {
      const region = this.layout?.regions[index];
      return point && region && contains(region.shape, point);
    });
  }

  private draw(): void {
    const { pointer, drawn, display } = this;
    const hasChoice = drawn.active.length >= LEAST_REGIONS_FOR_CURSOR || this.hasControls;
    const hasCursor = pointer?.isMouse && (this.layout?.pointer?.isShown ?? hasChoice);
    const cursor = hasCursor ? display.inPicture(pointer.at) : undefined;
    this.overlay.draw(drawn.active, this.hovered(drawn), cursor);
  }
}
