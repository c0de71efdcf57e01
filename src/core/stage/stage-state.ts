import { DEFAULT_SCREEN } from '../card/look';
import { LayerState, takenUp, type Showing } from './layer-state';
import { BACKGROUND_DEPTH, DEFAULT_CONTROLS } from './layers';
import type { FromStage, Item, ToStage } from './messages';

type Told<Type> = Extract<ToStage, { type: Type }>;

/** A picture that is up, with the layer that put it there. */
interface Picture {
  layer: number;
  showing: Showing;
}

/** All that belongs to one show. */
class Scenery {
  readonly layers = new Map<number, LayerState>();
  /** Those that lie over the background, by layer. */
  readonly pictures = new Map<number, Picture>();
  background: Picture | Told<'notice'> | undefined;
  /** By kind, or by widget. */
  readonly standing = new Map<string | number, ToStage>();

  layer(number: number): LayerState {
    const layer = this.layers.get(number) ?? new LayerState(number);
    this.layers.set(number, layer);
    return layer;
  }

  get shown(): Picture[] {
    const { background } = this;
    return [...(background && 'showing' in background ? [background] : []), ...this.pictures.values()];
  }

  get widgets(): ToStage[] {
    return [...this.standing.values()].filter(({ type }) => type === 'widget');
  }

  get notices(): ToStage[] {
    return this.background && 'notice' in this.background ? [this.background] : [];
  }
}

const held = ({ layer, showing }: Picture): ToStage => ({
  type: 'held',
  layer,
  item: takenUp(showing),
  depth: showing.depth,
});

/**
 * All that a stage shows, kept by the player from what is said to and by each stage. A new stage is given `restoring`,
 * and nothing else, so whatever plays need not know that stages come and go.
 */
export class StageState {
  /** These hold until the next of their kind, whatever plays. */
  private readonly lasting = new Map<ToStage['type'], ToStage>();
  private show = new Scenery();
  /** What shows that are over have left on the screen, to stay until there is a new picture. */
  private leftovers: ToStage[] = [];
  private logo: Told<'logo'> | undefined;

  get hasLogo(): boolean {
    return this.logo !== undefined;
  }

  get hasNotice(): boolean {
    return this.show.notices.length > 0;
  }

  /** What is on or on its way. */
  get due(): Item[] {
    return [...this.show.layers.values()].flatMap(({ due }) => due ?? []);
  }

  /** Those, and then the pictures that only stay up. */
  get items(): Item[] {
    return [...this.due, ...this.show.shown.map(({ showing }) => showing.item)];
  }

  get restoring(): ToStage[] {
    const { show, logo, leftovers, lasting } = this;
    const layers = [...show.layers];
    return [
      ...(logo ? [logo] : []),
      ...lasting.values(),
      ...leftovers,
      ...show.notices,
      ...layers.flatMap(([layer, { controls }]): ToStage[] =>
        controls ? [{ ...controls, type: 'controls', layer }] : [],
      ),
      ...show.standing.values(),
      ...show.shown.filter(({ layer, showing }) => !show.layer(layer).playsOn(showing)).map(held),
      ...layers.map(([, layer]) => layer.planToRestore),
    ];
  }

  told(message: ToStage): void {
    const { show } = this;
    switch (message.type) {
      case 'setup':
      case 'routing':
      case 'banner':
      case 'pattern':
      case 'operator':
      case 'screen':
        this.lasting.set(message.type, message);
        break;
      case 'layout':
      case 'regions':
      case 'preload':
      case 'visitor-controls':
        show.standing.set(message.type, message);
        break;
      case 'widget':
        if (message.widget) show.standing.set(message.id, message);
        else show.standing.delete(message.id);
        break;
      case 'plan':
        show.layer(message.layer).follow(message);
        break;
      case 'controls':
        show.layer(message.layer).controls = message;
        break;
      case 'blank':
        show.layer(message.layer).blank();
        show.pictures.delete(message.layer);
        if (show.layer(message.layer).depth === BACKGROUND_DEPTH) show.background = undefined;
        break;
      case 'notice':
        this.pictureIsUp();
        show.background = message;
        break;
      case 'logo':
        [this.logo, this.leftovers] = [message, []];
        this.told({ type: 'screen', ...DEFAULT_SCREEN });
        break;
      case 'reset':
        this.reset(message);
    }
  }

  heard(message: FromStage): void {
    if (!('item' in message)) return;
    const { show } = this;
    for (const [layer, state] of show.layers) {
      if (message.type === 'position') state.moved(message.item, message.ms);
      const showing = message.type === 'position' ? undefined : state.hear(message);
      if (!showing) continue;
      this.pictureIsUp();
      if (showing.depth === BACKGROUND_DEPTH) show.background = { layer, showing };
      else show.pictures.set(layer, { layer, showing });
    }
  }

  private pictureIsUp(): void {
    [this.logo, this.leftovers] = [undefined, []];
  }

  private reset({ notice, keepsPicture = false }: Told<'reset'>): void {
    const { shown, layers, notices, widgets } = this.show;
    this.show = new Scenery();
    if (notice) {
      this.told({ type: 'screen', ...DEFAULT_SCREEN });
      this.told({ type: 'notice', notice });
    } else if (keepsPicture || this.logo) {
      const seen = shown.filter(({ layer }) => !(layers.get(layer)?.controls ?? DEFAULT_CONTROLS).isHidden);
      const left = [...notices, ...widgets, ...seen.map(held)];
      if (left.length) this.leftovers.push(...left, { type: 'reset', notice: null, keepsPicture: true });
    } else this.leftovers = [];
  }
}
