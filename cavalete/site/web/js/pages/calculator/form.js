"use strict";
// The calculator's fields. Each shows the value in use, until the reader types another.

function scenarioForm(model, edits, changed, required = []) {
  // GAD is typed as a percentage. So small a use of the plant can only be a share typed as a fraction.
  const [PERCENT, LEAST_USE_PCT] = [100, 2];
  const fields = new Map();
  const scale = (key) => (key === "gad" ? PERCENT : 1);
  const label = (key) => (key === "gad" ? t("calculator.gad") : say(model.keys[key].label));
  const written = (key, value) =>
    value == null ? "" : Format.significant(value * scale(key), key in edits ? 12 : 4);

  function fault(key, value) {
    if (Number.isNaN(value)) return t("calculator.not_a_number");
    if (key === "gad" && !(value * PERCENT >= LEAST_USE_PCT && value <= model.keys.gad.high))
      return t("calculator.gad_range");
    return Scenario.admits(model.keys[key], value)
      ? ""
      : t("calculator.range", { range: say(model.keys[key].range) });
  }

  /** A value that can be used, but is more likely in another unit. */
  function doubt(key) {
    const [low, high] = model.keys[key].usual ?? [];
    return edits[key] < low || edits[key] > high
      ? t("calculator.unusual", { low: written(key, low), high: written(key, high) })
      : "";
  }

  function mark(key, message) {
    const { input, problem } = fields.get(key);
    problem.textContent = message;
    input.setAttribute("aria-invalid", Boolean(message));
  }

  function type(key, text) {
    const value = Number((Scenario.parse(text) / scale(key)).toPrecision(12));
    const message = text.trim() ? fault(key, value) : "";
    mark(key, message);
    delete edits[key];
    if (text.trim() && !message) {
      // The two ways of giving the capacity exclude each other.
      for (const other of Scenario.FIELDS.capacity.includes(key) ? Scenario.FIELDS.capacity : []) {
        delete edits[other];
        mark(other, "");
      }
      edits[key] = value;
    }
    changed(key);
  }

  function field(key) {
    const unit = key === "gad" ? "%" : Dictionary.unit(model.keys[key].unit);
    const problem = h("small", { id: `if-${key}-problem`, class: "problem" });
    const input = h("input", {
      id: `if-${key}`,
      inputmode: "decimal",
      autocomplete: "off",
      required: required.includes(key),
      "aria-describedby": problem.id,
      oninput: () => type(key, input.value),
      onchange: () => changed(),
    });
    fields.set(key, { input, problem });
    const name = [label(key), unit && ` (${unit})`, required.includes(key) && " *"];
    return h("div", { class: "field" }, h("label", { for: input.id }, name), input, problem);
  }

  const isWrong = (key) => fields.get(key).input.getAttribute("aria-invalid") === "true";

  /** Shows the inputs in use in every field, but the one being typed and those that hold a mistake. */
  function show(inputs, typing) {
    for (const [key, { input, problem }] of fields) {
      if (!isWrong(key)) problem.textContent = doubt(key);
      input.classList.toggle("edited", key in edits);
      if (key !== typing && !isWrong(key)) input.value = written(key, inputs[key]);
    }
  }

  function reset() {
    for (const key of fields.keys()) {
      delete edits[key];
      mark(key, "");
    }
    changed();
  }

  const groups = Object.entries(Scenario.FIELDS).map(([group, keys]) =>
    h("fieldset", null, h("legend", null, t(`calculator.${group}`)), keys.map(field)),
  );
  return { groups, show, reset, label, wrong: () => [...fields.keys()].filter(isWrong) };
}
