"use strict";
// One tooltip for every mark that has `data-tip`, on hover, touch or focus.

{
  const tip = h("div", { class: "tooltip", hidden: true, "aria-hidden": "true" });
  document.body.append(tip);

  function show(target, x, y) {
    const text = target.closest?.("[data-tip]")?.dataset.tip;
    tip.hidden = !text;
    if (!text) return;
    tip.textContent = text;
    const { width, height } = tip.getBoundingClientRect();
    tip.style.left = `${Math.max(4, Math.min(x + 12, document.documentElement.clientWidth - width - 4))}px`;
    tip.style.top = `${y < height + 20 ? y + 20 : y - height - 12}px`;
  }

  for (const name of ["pointermove", "pointerdown"]) {
    addEventListener(name, (event) => show(event.target, event.clientX, event.clientY));
  }
  addEventListener("focusin", ({ target }) => {
    const box = target.getBoundingClientRect?.();
    if (box) show(target, box.x + box.width / 2, box.y + box.height / 2);
  });
  for (const name of ["scroll", "hashchange", "keydown"]) addEventListener(name, () => (tip.hidden = true));
}
