// Keeps what is typed into a project's forms in this browser, until the server has taken it.
"use strict";

const drafts = {
  key: (field) => `draft ${field.closest("[data-form]").dataset.form} ${field.id}`,
  fieldsIn: (selector) => document.querySelectorAll(`${selector} :is(input, textarea, select)[id]`),

  keep({ target }) {
    if (!target.id || !target.closest("[data-form]")) return;
    if (target.value) localStorage.setItem(drafts.key(target), target.value);
    else localStorage.removeItem(drafts.key(target));
  },

  // React notices a value only if it is set with the native setter and an event follows.
  fill(field, value) {
    Reflect.set(Object.getPrototypeOf(field), "value", value, field);
    field.dispatchEvent(new Event("input", { bubbles: true }));
  },

  // Refills the fields from their drafts, as one may be new or now belong to another project.
  restore() {
    for (const field of drafts.fieldsIn("[data-form]")) {
      const key = drafts.key(field), kept = localStorage.getItem(key) ?? "";
      if (field.dataset.draft === key && (field.value || !kept)) continue;
      field.dataset.draft = key;
      if (field.value !== kept) drafts.fill(field, kept);
    }
  },

  clear(form) {
    if (form) for (const field of drafts.fieldsIn(`#${CSS.escape(form)}`)) drafts.fill(field, "");
  },
};

document.addEventListener("input", drafts.keep);
new MutationObserver(() => document.getElementById("review-part-actions") && drafts.restore())
  .observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-form"] });
