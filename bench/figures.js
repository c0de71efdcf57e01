export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export function spread(values, unit = 'ms', digits = 0) {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map((one) =>
    one.toFixed(digits),
  );
  return `${middle}${unit === '%' ? '' : ' '}${unit} (${least} to ${most})`;
}

export const row = (what, measured, target, isMet) => ({ what, measured, target, isMet });

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

export const each = (times) => times.map((time) => `${time.toFixed(0)} ms`).join('; ');

/** The cases whose names match ONLY in the environment, or all. */
export const chosen = (cases, nameOf = ([name]) => name) =>
  cases.filter((one) => new RegExp(process.env.ONLY ?? '', 'i').test(nameOf(one)));
