export const uniform = (low, high) => ({ kind: "uniform", low, high });
export const exponential = (mean) => ({ kind: "exponential", mean });
export const normal = (mean, sd) => ({ kind: "normal", mean, sd });
export const lognormal = (mu, sigma) => ({ kind: "lognormal", mu, sigma });
export const discrete = (values, chances = values.map(() => 1 / values.length)) => ({
  kind: "discrete",
  values,
  chances,
});
export const series = (count, entry = (i) => i) => Array.from({ length: count }, (_, i) => entry(i));

/** Simpson's rule, as a check that shares nothing with the source's quadrature. */
export function simpson(curve, from, to, panels = 4000) {
  const step = (to - from) / panels;
  const terms = series(panels + 1, (i) => curve(from + i * step) * (i % panels === 0 ? 1 : 2 + 2 * (i % 2)));
  return (terms.reduce((sum, term) => sum + term) * step) / 3;
}
