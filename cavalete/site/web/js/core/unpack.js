"use strict";
// Reads the packs that packing.py writes.

const unpack = (() => {
  const SCALE_OFFSET = 100;
  const POWERS = Array.from({ length: SCALE_OFFSET + 1 }, (_, power) => Number(`1e${power}`));

  const [FIRST_CHARACTER, GROUP] = [0x3000, 15];

  function fromText(text) {
    const bits = (at) => text.charCodeAt(at) - FIRST_CHARACTER;
    const bytes = new Uint8Array(((text.length - 1) / (GROUP + 1)) * GROUP * 2);
    for (let at = 1, next = 0; at < text.length; at += GROUP + 1) {
      const high = bits(at + GROUP);
      for (let place = 0; place < GROUP; place++) {
        const word = bits(at + place) | (((high >> place) & 1) << 15);
        bytes[next++] = word & 255;
        bytes[next++] = word >> 8;
      }
    }
    return bytes.subarray(0, bytes.length - bits(0));
  }

  async function inflate(text) {
    const stream = new Response(fromText(text)).body.pipeThrough(new DecompressionStream("deflate"));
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

  function rowsOf(header, body, twin) {
    const planes = body.subarray(bitmapBytes(header));
    const blank = Object.fromEntries(header.columns.map((name) => [name, null]));
    const rows = Array.from({ length: header.rows }, () => ({ ...blank }));
    let cell = 0;
    let next = 0;
    header.columns.forEach((name, position) => {
      const labels = header.labels[position];
      const read = labels ? (code) => labels[code] : header.booleans.includes(position) ? Boolean : Number;
      rows.forEach((row, at) => {
        if (body[cell >> 3] & (128 >> (cell & 7))) {
          const own = planes[7 * header.values + next];
          row[name] = own ? read(decimal(planes, header.values, next)) : twin[at][name];
          next++;
        }
        cell++;
      });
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
      readers.set(name, () => (rows ??= rowsOf(header, own, readers.get(header.twin)?.())));
    }
    return { ...plain, rows: (table) => readers.get(table)?.() ?? [] };
  };
})();
