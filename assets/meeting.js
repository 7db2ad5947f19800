// Actions that need no server: theme, full-screen charts, chart images and the keyboard.
"use strict";

const root = document.documentElement;
const cardOf = (element) => element.closest(".chart-card");

function relayout() {
  theme.restyleCharts();
  window.dispatchEvent(new Event("resize"));
}

function saveChart(card, format) {
  const plot = card.querySelector(".js-plotly-plot");
  // A title may hold a column's name, and Plotly would read tags in it.
  const text = card.querySelector("h3").innerText.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const { data, layout } = theme.styled(plot, true);
  const { id, scale } = layout.meta;
  layout.template.layout.margin.t = 80 * scale;
  layout.template.layout.legend = { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" };
  layout.title = { text, x: 0.01, y: 0.98 };
  const image = { format, filename: id, width: 960 * scale, height: 540 * scale };
  Plotly.downloadImage({ data, layout }, { ...image, scale: format === "png" ? 2 / scale : 1 });
}

const actions = {
  theme: () => theme.toggle(),
  present: () => presenting.toggle(),
  controls() {
    root.toggleAttribute("data-drawer");
    relayout();
  },
  expand(button) {
    cardOf(button).toggleAttribute("data-expanded");
    relayout();
  },
  png: (button) => saveChart(cardOf(button), "png"),
  svg: (button) => saveChart(cardOf(button), "svg"),
  pick: (button) => button.closest(".upload").querySelector("input").click(),
  copy: (button) => copy(button, button.dataset.text ?? document.getElementById("link").value),
  next: () => presenting.step(1),
  back: () => presenting.step(-1),
  // Goes to a field of the sidebar, even if it is hidden or folded away.
  reveal(button) {
    const field = document.getElementById(button.dataset.field);
    field.closest("details")?.setAttribute("open", "");
    if (!field.offsetParent) actions.controls();
    field.scrollIntoView({ block: "center" });
    field.focus();
  },
};

// The clipboard API exists only on HTTPS and loopback. The older command works everywhere.
function copy(button, text) {
  const holder = Object.assign(document.createElement("textarea"), { value: text });
  holder.className = "visually-hidden";
  button.after(holder);
  holder.select();
  const copied = document.execCommand("copy");
  holder.remove();
  button.focus();
  if (!copied) navigator.clipboard?.writeText(text);
  button.toggleAttribute("data-copied", copied || Boolean(navigator.clipboard));
  setTimeout(() => button.removeAttribute("data-copied"), 2000);
}

function stepTab(step) {
  const row = document.activeElement.closest("[role=tablist]") ?? document.getElementById("tabs");
  const tabs = [...row.children];
  const from = tabs.includes(document.activeElement)
    ? document.activeElement
    : row.querySelector("[aria-selected=true]");
  const next = tabs[(tabs.indexOf(from) + step + tabs.length) % tabs.length];
  next.focus();
  next.click();
}

function stepBack() {
  const expanded = document.querySelector("[data-expanded]");
  if (root.hasAttribute("data-drawer")) actions.controls();
  else if (expanded) actions.expand(expanded);
  else if (presenting.isOn()) actions.present();
}

const letterKeys = {
  f: () => presenting.isOn() && presenting.fullScreen(),
  p: actions.present,
  t: actions.theme,
  w: actions.controls,
};
const tabKeys = { ArrowRight: 1, ArrowLeft: -1 };
// The keys that a presenter's remote control sends.
const storyKeys = { PageDown: 1, ArrowDown: 1, PageUp: -1, ArrowUp: -1 };

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  if (button) actions[button.dataset.action](button);
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (!key) return;  // Autofill sends an event without one.
  if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector(".modal")) return;
  const inField = target.matches("input:not([type=checkbox]), select, textarea");
  const ownsArrows = inField || target.matches(".scroller");
  const ownsKey = key.startsWith("Page") ? target.matches("textarea") : ownsArrows;
  if (presenting.isOn() && key in storyKeys && !ownsKey) {
    event.preventDefault();
    presenting.step(storyKeys[key]);
  } else if (key === "Escape") stepBack();
  else if (key in tabKeys && !ownsArrows) stepTab(tabKeys[key]);
  else if (key.length === 1 && !inField) letterKeys[key.toLowerCase()]?.();
});

let typeSize;
window.addEventListener("resize", () => {
  const size = getComputedStyle(root).fontSize;
  if (size !== typeSize) theme.restyleCharts();
  typeSize = size;
});

document.addEventListener("DOMContentLoaded", () => {
  const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
  theme.use(localStorage.getItem("theme") ?? (prefersDark ? "dark" : "light"));
});
