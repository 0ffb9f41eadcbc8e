"use strict";
// Reads the packs that packing.py writes.

const unpack = (() => {
  const SCALE_OFFSET = 100;
  const POWERS = Array.from({ length: SCALE_OFFSET + 1 }, (_, power) => Number(`1e${power}`));

  function fromBase85(text) {
    // The highest digit stands in for those that the last group leaves out.
    const digits = `${text.replaceAll("~", "\\")}||||`;
    const view = new DataView(new ArrayBuffer(4 * Math.ceil(text.length / 5)));
    for (let at = 0; at < text.length; at += 5) {
      let word = 0;
      for (let place = 0; place < 5; place++) word = word * 85 + digits.charCodeAt(at + place) - 40;
      view.setUint32((at / 5) * 4, word);
    }
    return new Uint8Array(view.buffer, 0, Math.floor((4 * text.length) / 5));
  }

  async function inflate(text) {
    const stream = new Response(fromBase85(text)).body.pipeThrough(new DecompressionStream("deflate"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  }

  function decimal(planes, count, at) {
    let whole = 0;
    for (let plane = 6; plane >= 0; plane--) whole = whole * 256 + planes[plane * count + at];
    const last = planes[7 * count + at];
    const scale = (last & 127) - SCALE_OFFSET;
    const size = scale > 0 ? whole / POWERS[scale] : whole * POWERS[-scale];
    return last & 128 ? -size : size;
  }

  const bitmapBytes = (header) => Math.ceil((header.columns.length * header.rows) / 8);

  function rowsOf(header, body) {
    const planes = body.subarray(bitmapBytes(header));
    const blank = Object.fromEntries(header.columns.map((name) => [name, null]));
    const rows = Array.from({ length: header.rows }, () => ({ ...blank }));
    let cell = 0;
    let next = 0;
    header.columns.forEach((name, position) => {
      const labels = header.labels[position];
      const read = labels ? (code) => labels[code] : header.booleans.includes(position) ? Boolean : Number;
      for (const row of rows) {
        if (body[cell >> 3] & (128 >> (cell & 7))) row[name] = read(decimal(planes, header.values, next++));
        cell++;
      }
    });
    return rows;
  }

  /** The pack's plain data, and `rows(table)`, which decodes a table when it is first asked for. */
  return async (head, numbers) => {
    const { tables, ...plain } = JSON.parse(new TextDecoder().decode(await inflate(head)));
    const body = await inflate(numbers);
    const readers = new Map();
    let start = 0;
    for (const [name, header] of Object.entries(tables)) {
      const own = body.subarray(start, (start += bitmapBytes(header) + 8 * header.values));
      let rows;
      readers.set(name, () => (rows ??= rowsOf(header, own)));
    }
    return { ...plain, rows: (table) => readers.get(table)?.() ?? [] };
  };
})();
