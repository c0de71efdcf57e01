import type { StageOutput } from '../../core/stage/messages';
import type { Sink } from './pulse';

export interface Found {
  device: string;
  channels: number;
}

/** By its whole label, or else by a part of it. */
export function findByLabel<Some>(
  all: Some[],
  name: string,
  labelOf: (one: Some) => string,
): Some | undefined {
  const wanted = name.trim().toLowerCase();
  return (
    all.find((one) => labelOf(one).toLowerCase() === wanted) ??
    all.find((one) => labelOf(one).toLowerCase().includes(wanted))
  );
}

export const findSink = (name: string, sinks: Sink[]): Sink | undefined =>
  sinks.find((one) => one.name === name.trim()) ?? findByLabel(sinks, name, ({ description }) => description);

/**
 * The device that a setting means: a sink's name, or all or part of a label. Chromium knows labels only,
 * and two USB adapters of one make have the same. It lists them in the server's order, which tells them apart.
 */
export function findOutput(
  name: string,
  outputs: StageOutput[],
  sinks: Sink[] | undefined,
): Found | undefined {
  const real = outputs.filter(({ device }) => device);
  if (!sinks) return findByLabel(real, name, ({ label }) => label);

  const sink = findSink(name, sinks);
  if (!sink) return undefined;
  const twins = sinks.filter(({ description }) => description === sink.description);
  const labelled = real.filter(({ label }) => label === sink.description);
  const output = labelled.length === twins.length ? labelled[twins.indexOf(sink)] : undefined;
  return output && { device: output.device, channels: sink.channels };
}

/** On Linux, Chromium takes every device for stereo. */
export function findDefault(outputs: StageOutput[], sinks: Sink[] | undefined): Found {
  const found = sinks?.find(({ isDefault }) => isDefault) ?? outputs.find(({ device }) => !device);
  return { device: '', channels: found?.channels ?? 2 };
}
