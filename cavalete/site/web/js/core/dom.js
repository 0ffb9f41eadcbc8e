"use strict";
// Elements are built from nodes, never from markup, so a name such as <script> can only be text.

const [h, svg] = (() => {
  function fill(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes ?? {})) {
      if (value == null || value === false) continue;
      if (name === "style") Object.assign(element.style, value);
      else if (typeof value === "function") element.addEventListener(name.slice(2), value);
      else element.setAttribute(name, value === true ? "" : value);
    }
    element.append(...shown(children));
    return element;
  }
  const namespace = "http://www.w3.org/2000/svg";
  return [
    (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children),
    (tag, attributes, ...children) => fill(document.createElementNS(namespace, tag), attributes, children),
  ];
})();

/** Nested children as a flat list, without the blanks that `condition && child` leaves. */
function shown(children) {
  return [children].flat(Infinity).filter(Boolean);
}

function joined(children, separator) {
  return shown(children).flatMap((child, position) => (position ? [separator, child] : [child]));
}

/** Hands the reader a file. One made from synthetic data says so in its name. */
function saveFile(name, blob) {
  const href = URL.createObjectURL(blob);
  h("a", { href, download: (SITE.synthetic ? t("synthetic.prefix") : "") + name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Text as people type it in a hurry: no accents, case or punctuation. */
function folded(text) {
  const bare = String(text).normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return bare.replace(/[\s'’`´\-–/(),]+/g, " ").trim();
}
