"use strict";
// Numbers and codes as each language writes them.

const Format = (() => {
  const MISSING = "—";
  const made = new Map();
  const TYPED_DIGITS = 15;

  /** As cavalete/documents/numbers.py: a half goes away from zero, on the decimal as it was typed. */
  function write(value, options) {
    if (typeof value !== "number" || Number.isNaN(value)) return MISSING;
    const key = Words.locale + JSON.stringify(options);
    if (!made.has(key)) made.set(key, new Intl.NumberFormat(Words.locale, options));
    const text = made.get(key).format(Number(value.toPrecision(TYPED_DIGITS)));
    return text.replace(/^-(?=[0.,]*$)/, ""); // what rounds to zero has no sign
  }

  const number = (value, digits = 0) =>
    write(value, { minimumFractionDigits: digits, maximumFractionDigits: digits });

  /** So many significant digits, or all of the whole part. */
  function significant(value, digits = 6) {
    const size = Number(Math.abs(value).toPrecision(TYPED_DIGITS));
    if (size && (size < 1e-9 || size >= 1e21)) {
      const text = write(value, { maximumSignificantDigits: digits, notation: "scientific" });
      return text.replace(/E(?=\d)/, "e+").replace("E", "e");
    }
    return size >= 10 ** (digits - 1) ? number(value) : write(value, { maximumSignificantDigits: digits });
  }
  const percent = (value, digits = 1) => (Number.isFinite(value) ? `${number(value, digits)}%` : MISSING);
  const share = (part, whole, digits = 0) => percent(part == null ? null : (100 * part) / whole, digits);
  const compact = (value, compactDisplay = "long") =>
    write(value, { notation: "compact", compactDisplay, maximumSignificantDigits: 3 });
  const reais = (value) => (value == null ? MISSING : `R$\u00a0${compact(value)}`);
  const volume = (value) =>
    t(Math.abs(value) >= 999500 ? "unit.millions_m3" : "unit.m3", { value: compact(value) });
  const list = (items) => new Intl.ListFormat(Words.locale).format(items);

  /** Decimals that suit the typical size of some values. */
  function digitsFor(values) {
    const sizes = values.filter((value) => typeof value === "number" && value).map(Math.abs);
    if (sizes.every(Number.isInteger)) return 0;
    const typical = Stats.quantile(sizes, 0.5);
    return typical >= 1000 ? 0 : typical >= 10 ? 1 : typical >= 1 ? 2 : typical >= 0.01 ? 3 : 4;
  }

  /** The meaning of each code in a cell that may join several with `;`. */
  function meanings(value, column) {
    const codes = value == null ? [] : String(value).split(";").filter(Boolean);
    return codes.map((code) => (Object.hasOwn(column.values ?? {}, code) ? say(column.values[code]) : code));
  }

  function cell(value, column, digits = column.digits) {
    if (value == null || value === "") return MISSING;
    if (typeof value === "boolean") return t(value ? "common.yes" : "common.no");
    if (column.values) return meanings(value, column).join("; ");
    if (typeof value !== "number" || column.identifier) return String(say(value));
    if (digits != null) return number(value, digits);
    const money = column.unit?.startsWith("R$") && Math.abs(value) < 1000;
    return money ? number(value, 2) : write(value, { maximumFractionDigits: digitsFor([value]) });
  }

  /** A written number with its unit where people put it: R$ 2/m³, 5%, 3 km. */
  function attach(text, unit) {
    if (!unit || unit === "0-10") return text;
    if (unit === "R$" || unit.startsWith("R$/")) return `R$\u00a0${text}${unit.slice(2)}`;
    if (unit.startsWith("%")) return text + unit;
    return /\d{3}/.test(unit) ? `${text} ×\u00a0${unit}` : `${text}\u00a0${unit}`;
  }

  const withUnit = (value, column) => attach(cell(value, column), typeof value === "number" && column.unit);

  /** Years as people write them: 1995–2010, 2016. */
  function span(years) {
    const runs = [];
    for (const year of [...new Set(years)].sort()) {
      if (runs.at(-1)?.[1] === year - 1) runs.at(-1)[1] = year;
      else runs.push([year, year]);
    }
    return runs.map(([first, last]) => (first === last ? first : `${first}–${last}`)).join(", ");
  }

  return {
    number,
    significant,
    percent,
    share,
    compact,
    reais,
    volume,
    list,
    digitsFor,
    meanings,
    cell,
    attach,
    withUnit,
    span,
  };
})();
