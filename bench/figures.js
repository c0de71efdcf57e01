export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const spread = (values, unit = 'ms') =>
  `${median(values).toFixed(0)} ${unit} (${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)})`;

export const row = (what, measured, target, isMet) => ({ what, measured, target, isMet });

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

export const each = (times) => times.map((time) => `${time.toFixed(0)} ms`).join('; ');
