"use strict";
// A chart as a PNG file that can stand alone in a report: with its title, legend, note and source.

Chart.saveImage = (() => {
  const [WIDTH, MARGIN, SHARPNESS] = [860, 28, 2];
  const PAINT = [
    ...[
      "fill",
      "fill-rule",
      "stroke",
      "stroke-width",
      "stroke-dasharray",
      "stroke-linejoin",
      "vector-effect",
    ],
    ...["paint-order", "text-anchor", "font-size", "font-weight", "font-family"],
  ];

  /** An image has no style sheet, so each mark takes its own paint along. */
  async function picture(drawing) {
    for (const mark of drawing.querySelectorAll("*")) {
      const style = getComputedStyle(mark);
      for (const name of PAINT) mark.setAttribute(name, style.getPropertyValue(name));
    }
    const { width, height } = drawing.viewBox.baseVal;
    drawing.setAttribute("width", WIDTH);
    drawing.setAttribute("height", Math.min(Math.round((WIDTH * height) / width), WIDTH));
    const markup = new XMLSerializer().serializeToString(drawing);
    const image = h("img", { src: URL.createObjectURL(new Blob([markup], { type: "image/svg+xml" })) });
    await image.decode();
    URL.revokeObjectURL(image.src);
    return image;
  }

  /** Lays the parts out from the top, and returns the height that they take. */
  function compose(pen, { title, subtitle, legend, image, notes }) {
    const family = getComputedStyle(document.body).fontFamily;
    let y = MARGIN;

    function write(text, size, colour, weight = 400) {
      Object.assign(pen, { font: `${weight} ${size}px ${family}`, fillStyle: colour, textBaseline: "top" });
      let x = 0;
      for (const word of text.split(/ +/)) {
        if (x && x + pen.measureText(word).width > WIDTH) [x, y] = [0, y + 1.4 * size];
        pen.fillText(word, MARGIN + x, y);
        x += pen.measureText(`${word} `).width;
      }
      y += 1.4 * size + 4;
    }

    write(title, 20, "#16262e", 700);
    if (subtitle) write(subtitle, 14, "#52626b");
    pen.font = `13px ${family}`;
    let x = 0;
    for (const { label, colour, shape } of legend) {
      const room = pen.measureText(label).width + 40;
      if (x && x + room > WIDTH) [x, y] = [0, y + 20];
      pen.fillStyle = colour;
      const marks = {
        stroke: [[0, 5, 18, 3]],
        dashes: [
          [0, 5, 7, 3],
          [11, 5, 7, 3],
        ],
      }[shape] ?? [[4, 0, 13, 13]];
      for (const [left, top, width, height] of marks) pen.fillRect(MARGIN + x + left, y + top, width, height);
      pen.fillStyle = "#16262e";
      pen.fillText(label, MARGIN + x + 23, y);
      x += room;
    }
    y += legend.length ? 28 : 6;
    pen.drawImage(image, MARGIN, y);
    y += image.height + 14;
    for (const note of notes) write(note, 12, "#52626b");
    return y + MARGIN / 2;
  }

  return async (figure, draw) => {
    const stage = h("div", { class: "unseen" }, draw(WIDTH));
    figure.append(stage);
    const textOf = (selector) => figure.querySelector(selector)?.textContent;
    const parts = {
      title: textOf("figcaption h3"),
      subtitle: textOf("figcaption p"),
      legend: [...figure.querySelectorAll(".legend li")].map((item) => ({
        label: item.textContent,
        colour: getComputedStyle(item.firstChild).getPropertyValue("--tone"),
        shape: item.firstChild.classList[0],
      })),
      image: await picture(stage.firstChild),
      notes: shown([
        textOf(":scope > .note"),
        `${t(SITE.synthetic ? "shell.sources_synthetic" : "shell.sources")} ${document.title}.`,
      ]),
    };
    stage.remove();
    const canvas = h("canvas");
    const pen = canvas.getContext("2d");
    canvas.height = SHARPNESS * compose(pen, parts);
    canvas.width = SHARPNESS * (WIDTH + 2 * MARGIN);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.scale(SHARPNESS, SHARPNESS);
    compose(pen, parts);
    canvas.toBlob((blob) => saveFile(`${folded(parts.title).replace(/\W+/g, "-")}.png`, blob));
  };
})();
