/** What a table's CONTROLS row may name. */
export const CONTROL_NAMES = ['pause', 'back', 'progress', 'language', 'subtitles', 'volume'] as const;
export type ControlName = (typeof CONTROL_NAMES)[number];

type PlainControl =
  'back' | 'pause' | 'subtitles' | 'subtitles-on' | 'subtitles-off' | 'subtitle-size' | 'quieter' | 'louder';

/** What a visitor can ask for, by a control on the screen, a key or a cell. */
export type Control = PlainControl | `language:${string}`;

export interface ControlButton {
  control: Control;
  /** A language's own name. Other buttons have a sign. */
  label?: string;
  isOn?: boolean;
  isDisabled?: boolean;
}

/** The bar that lies over a film. */
export interface ControlsView {
  layer: number;
  buttons: ControlButton[];
  /** The button that the arrow keys have reached. */
  focus: Control | null;
  /** Null for no progress bar. */
  durationMs: number | null;
  volume: number;
}
