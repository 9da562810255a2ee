// What the benchmarks share.

/** @typedef {Record<string, Record<string, number | string>>} Table Figures, by row and then by column. */

/**
 * @param {number[]} values
 * @param {number} share
 */
export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.floor((values.length - 1) * share)];
}

/** @param {number[]} values */
export const median = (values) => quantile(values, 0.5);
