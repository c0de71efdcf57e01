import type { ScreenChoice } from '../../core/stage/operator';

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

/** By number from 1, or by name. While that one is missing, the main one stands in. */
export function chooseScreen<Screen extends AttachedScreen>(
  screens: Screen[],
  wanted: string,
): Screen | undefined {
  const text = wanted.trim().toLowerCase();
  const named = (fits: (name: string) => boolean): Screen | undefined =>
    screens.find(({ name }) => text && fits(name.toLowerCase()));
  const chosen = /^\d+$/.test(text)
    ? screens[Number(text) - 1]
    : (named((name) => name === text) ?? named((name) => name.includes(text)));
  return chosen ?? screens.find(({ isMain }) => isMain) ?? screens[0];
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
