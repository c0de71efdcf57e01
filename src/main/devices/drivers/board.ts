import type { Wire } from '../../settings/wire';
import type { DriverHost } from './driver-host';

export type Output = Wire & { isOn: boolean };

/** All that is wanted of the boards just now. Each driver takes the wires of its own kinds. */
export interface Demand {
  inputs: Wire[];
  outputs: Output[];
  /** An operator is watching, so a board tells of presses that are wired to nothing too. */
  hearsAll: boolean;
}

export interface BoardHost extends DriverHost {
  /** An input has changed. Debouncing is not the driver's job. */
  changed(input: Wire, isDown: boolean): void;
  /** How an input stands as its board opens. */
  found(input: Wire, isDown: boolean): void;
  /** Something for a watching operator that is no press. */
  remark(text: string): void;
}

/** The driver for one kind of hardware with buttons, lights or both. */
export interface Board {
  /** Opens, closes and switches whatever it takes, now and after every loss. */
  follow(demand: Demand): void;
  close(): Promise<void>;
}

export const ofKind = <Some extends Wire>(wires: Some[], ...kinds: Wire['kind'][]): Some[] =>
  wires.filter(({ kind }) => kinds.includes(kind));

export const isHigh = ({ isOn, activeLow }: Output): boolean => isOn !== activeLow;
