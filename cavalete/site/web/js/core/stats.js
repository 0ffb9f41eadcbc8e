"use strict";
// Summaries of rows. A missing value is left out, never counted as zero.

const Stats = {
  known: (values) => values.filter(Number.isFinite),
  pluck: (rows, key) => Stats.known(rows.map((row) => row[key])),
  count: (rows, test) => rows.filter(test).length,

  sum(rows, key) {
    const values = Stats.pluck(rows, key);
    return values.length ? values.reduce((total, value) => total + value) : null;
  },

  extent(values) {
    const widen = ([low, high], value) => [Math.min(low, value), Math.max(high, value)];
    return Stats.known(values).reduce(widen, [Infinity, -Infinity]);
  },

  /** Linear between ranks, as NumPy and Excel do. */
  quantile(values, share) {
    if (!values.length) return null;
    const sorted = Float64Array.from(values).sort();
    const position = share * (sorted.length - 1);
    const below = sorted[Math.floor(position)];
    return below + (sorted[Math.ceil(position)] - below) * (position % 1);
  },

  groups(rows, keyOf) {
    const found = new Map();
    for (const row of rows) {
      const key = keyOf(row);
      if (!found.has(key)) found.set(key, []);
      found.get(key).push(row);
    }
    return found;
  },

  byKey: (rows, key) => new Map(rows.map((row) => [row[key], row])),
};
