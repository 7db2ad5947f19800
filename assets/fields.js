// Turns typing, ticking and dragging into edits.
"use strict";

const fields = {
  lastSent: new Map(),
  typing: null,
  typedIn: null,
  dragging: false,
  steps: 0,

  isTyped: (field) => field.matches("input:not([type=checkbox])"),

  isInHand(id) {
    const field = document.activeElement;
    return field.id === id && fields.isTyped(field) && (fields.typing || protocol.touched.has(id));
  },

  valueOf(field) {
    if (field.type === "checkbox") {
      const list = field.closest("[data-checklist]");
      return list ? [...list.querySelectorAll(":checked")].map((box) => box.value) : field.checked;
    }
    if (field.validity.badInput) return { unreadable: field.type };
    if (field.value === "") return null;
    // A slider that rests at its end means "all the data".
    const rest = field.closest("[data-rest]")?.dataset.rest;
    if (rest && Math.abs(field.value - field[rest]) < field.step / 2) return null;
    if (field.matches(".as-shown")) return { shown: Number(field.value) };
    return ["number", "range"].includes(field.type) ? Number(field.value) : field.value;
  },

  changed(field) {
    fields.typing = clearTimeout(fields.typing);
    const value = fields.valueOf(field);
    if (fields.isTyped(field)) {
      // Typing and dragging end with a change event that repeats their last value.
      if (fields.lastSent.get(field.id) === JSON.stringify(value)) return;
      fields.lastSent.set(field.id, JSON.stringify(value));
    }
    protocol.touched.add((field.closest("[data-checklist]")?.firstChild ?? field).id);
    if (field.name === "sample") {
      if (!value) return;
      uploads.number++;  // An upload still on its way is no longer wanted.
    }
    if (field.closest("[data-checklist=singly]")) {
      return fields.step(field.name, { do: field.checked ? "include" : "exclude", value: field.value, otherwise: value });
    }
    // A drag sends its newest position once the answer to the one before has been drawn.
    if (field.type === "range" && Object.keys(protocol.sent ?? {}).length) protocol.note({ [field.name]: value });
    else protocol.request({ [field.name]: value });
  },

  // Sends a change to the server's value. Each is numbered, so that it replaces no earlier step.
  step(path, change) {
    fields.finishTyping();
    protocol.request({ [`${path}#${++fields.steps}`]: change });
  },

  // Keeps the charts at one size during a drag, while the text above them grows and shrinks.
  drag(dragging) {
    if (dragging === fields.dragging) return;
    fields.dragging = dragging;
    const main = document.querySelector("main"), charts = main.querySelector(".charts.fill");
    main.style.setProperty("--held", `${charts?.getBoundingClientRect().height}px`);
    main.toggleAttribute("data-held", dragging && !!charts && main.scrollHeight <= main.clientHeight);
  },

  letGo() {
    fields.drag(false);
    protocol.finish();
  },

  finishTyping() {
    if (fields.typing) fields.changed(fields.typedIn);
  },
};

document.addEventListener("change", ({ target }) => {
  if (target.name) fields.changed(target);
  fields.letGo();
}, true);

// A double click acts once, as its second half may land on the next row's button. Steps repeat.
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-change], [data-send=request]");
  if (!button) return;
  if (event.detail > 1 && !button.closest(".stepper")) event.stopPropagation();
  else if (button.dataset.change) fields.step(...JSON.parse(button.dataset.change));
}, true);

// A drag that ends where it began has no change event.
for (const end of ["pointerup", "pointercancel"]) {
  document.addEventListener(end, () => fields.dragging && fields.letGo(), true);
}

document.addEventListener("input", ({ target }) => {
  fields.drag(target.type === "range");
  if (fields.dragging) fields.changed(target);
  if (["number", "search"].includes(target.type) && target.name) {
    clearTimeout(fields.typing);
    fields.typedIn = target;
    fields.typing = setTimeout(() => fields.changed(target), 350);
  }
}, true);
