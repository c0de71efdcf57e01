import type { StageOutput } from '../../core/stage/messages';
import type { Sink } from './pulse';

export interface Found {
  device: string;
  channels: number;
}

/**
 * The device that a setting means: a sink's name, or all or part of a label. Chromium knows labels only,
 * and two USB adapters of one make have the same. It lists them in the server's order, which tells them apart.
 */
export function findOutput(
  name: string,
  outputs: StageOutput[],
  sinks: Sink[] | undefined,
): Found | undefined {
  const wanted = name.trim().toLowerCase();
  const best = <Some>(all: Some[], labelOf: (one: Some) => string): Some | undefined =>
    all.find((one) => labelOf(one).toLowerCase() === wanted) ??
    all.find((one) => labelOf(one).toLowerCase().includes(wanted));
  const real = outputs.filter(({ device }) => device);
  if (!sinks) return best(real, ({ label }) => label);

  const sink = sinks.find((one) => one.name === name.trim()) ?? best(sinks, ({ description }) => description);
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
