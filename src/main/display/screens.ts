import type { ScreenChoice } from '../../core/stage/operator';
import { settingsOfScreen, type Settings } from '../settings/settings-table';

export interface AttachedScreen {
  /** May be empty. */
  name: string;
  width: number;
  height: number;
  isMain: boolean;
}

/** Whatever puts the picture on the operator's screen. */
export interface AttachedScreens {
  list(): ScreenChoice[];
  /** `display.screen` has changed. */
  follow(): void;
}

export const hasDisplay = (): boolean =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

export const isX11 = (): boolean =>
  process.platform === 'linux' && Boolean(process.env.DISPLAY) && !process.env.WAYLAND_DISPLAY;

export const isBareX11 = (): boolean => isX11() && !process.env.XDG_CURRENT_DESKTOP;

/** A Linux kiosk has no desktop, so the screens and the mixer are the player's to set. */
export const hasOwnSession = ({ kiosk = false }: { kiosk?: boolean }): boolean => kiosk && isBareX11();

/** By number from 1, or by name. */
function findScreen<Screen extends AttachedScreen>(screens: Screen[], wanted: string): Screen | undefined {
  const text = wanted.trim().toLowerCase();
  const named = (fits: (name: string) => boolean): Screen | undefined =>
    screens.find(({ name }) => text && fits(name.toLowerCase()));
  return /^\d+$/.test(text)
    ? screens[Number(text) - 1]
    : (named((name) => name === text) ?? named((name) => name.includes(text)));
}

/** While the one that is wanted is missing, the main one stands in. */
export function chooseScreen<Screen extends AttachedScreen>(
  screens: Screen[],
  wanted: string,
): Screen | undefined {
  return findScreen(screens, wanted) ?? screens.find(({ isMain }) => isMain) ?? screens[0];
}

/** What the operator has named for each of that many screens. */
export const wantedScreens = (settings: Settings, count: number): string[] =>
  Array.from({ length: count }, (_, index) => settingsOfScreen(settings, index)['display.screen']);

/** Gives each of a PC's screens its monitor. One that is unplugged keeps its place, so that the others keep theirs. */
export class ScreenPlaces<Screen extends AttachedScreen> {
  private earlier: (string | undefined)[] = [];

  constructor(private readonly idOf: (screen: Screen) => string) {}

  assign(screens: Screen[], wanted: string[]): (Screen | undefined)[] {
    const [first = ''] = wanted;
    if (wanted.length === 1) return [chooseScreen(screens, first)];
    const named = wanted.map((name) => findScreen(screens, name));
    const start = Math.max(
      0,
      screens.findIndex((screen) => screen === named[0]),
    );
    const free = [...screens.slice(start), ...screens.slice(0, start)].filter(
      (screen) => !named.includes(screen),
    );
    const ids = free.map(this.idOf);
    const hasOnlyLost =
      ids.every((id) => this.earlier.includes(id)) && free.length < wanted.filter((name) => !name).length;
    const places = wanted.map((name, index) => {
      if (name) return named[index];
      return hasOnlyLost ? free[ids.indexOf(this.earlier[index] ?? '')] : free.shift();
    });
    if (!hasOnlyLost) this.earlier = places.map((screen) => screen && this.idOf(screen));
    return places;
  }
}

/** A name outlasts replugging, where a number may not, so it is used wherever it is unique. */
export function describeScreens(screens: AttachedScreen[], wanted: string): ScreenChoice[] {
  const inUse = chooseScreen(screens, wanted);
  return screens.map((screen, index) => {
    const isUnique =
      /\D/.test(screen.name) && screens.filter(({ name }) => name === screen.name).length === 1;
    return {
      name: isUnique ? screen.name : String(index + 1),
      about: `${screen.width}x${screen.height}`,
      isInUse: screen === inUse,
    };
  });
}
