// Presenting: full screen, and the steps that Page Down and Page Up take.
//
// The story is the Review tab, if there is one, and then each other tab before Statistics. A tab is
// paged through from top to bottom, and then each of its charts is shown large.
"use strict";

const presenting = {
  isOn: () => root.hasAttribute("data-presenting"),

  toggle() {
    const on = root.toggleAttribute("data-presenting");
    root.removeAttribute("data-drawer");
    document.querySelector("[data-expanded]")?.removeAttribute("data-expanded");
    document.querySelector("main").scrollTop = 0;
    presenting.fullScreen(on);
    if (on && !root.hasAttribute("data-projects")) {
      document.querySelector("#tab-review[aria-selected=false]")?.click();
    }
    relayout();
  },

  // Leaving full screen does not stop presenting: a call may share only the window, and a link to
  // the tracker leaves full screen too. A browser that refuses presents in its window.
  fullScreen(wanted = !document.fullscreenElement) {
    if (wanted) root.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  },

  step(direction) {
    if (root.hasAttribute("data-projects")) {
      return void presenting.turnPage(document.querySelector("main"), direction);
    }
    if (Object.keys(protocol.sent ?? {}).length) return;  // What is shown is about to change.
    // The Review ends on its decision, and not on a chart.
    const cards = [...document.querySelectorAll("main:not(:has(#review-part-decision)) .chart-card")]
      .filter((card) => card.querySelector(".plot:not(.invisible)") && !card.closest("details"));
    const from = cards.findIndex((card) => card.hasAttribute("data-expanded"));
    if (from < 0 && presenting.turnPage(presenting.frame(), direction)) return;
    cards[from]?.removeAttribute("data-expanded");
    cards[from + direction]?.setAttribute("data-expanded", "");
    if (from + direction >= -1 && from + direction < cards.length) return relayout();
    presenting.nextButton(direction).click();
  },

  // Returns the button for a list's next page, else the tab's next section, else the next tab.
  nextButton(direction) {
    const before = document.querySelectorAll("#tabs > :has(~ #tab-statistics):not(#tab-review)");
    const tabs = [...document.querySelectorAll("#tab-review"), ...before];
    const here = tabs.findIndex((tab) => tab.ariaSelected === "true");
    const section = here < 0 ? null : document.querySelector("#sections [aria-selected=true]");
    return document.querySelector(`#defects-${direction > 0 ? "next" : "previous"}:enabled`)
      ?? (direction > 0 ? section?.nextElementSibling : section?.previousElementSibling)
      ?? tabs.at((here + direction) % tabs.length);
  },

  // Returns the element that scrolls: the tab's panel, or on a narrow screen the whole page.
  frame() {
    const panel = document.getElementById("panel");
    return getComputedStyle(panel).overflowY === "auto" ? panel : document.querySelector("main");
  },

  // Scrolls a table that is in view, or else the frame. False if there is no more to see.
  turnPage(frame, direction) {
    const hasMore = (box) => direction > 0
      ? box.scrollHeight - box.clientHeight - box.scrollTop > 2
      : box.scrollTop > 2;
    const view = frame.getBoundingClientRect();
    // How far the frame must scroll to bring an edge of a box to the same edge of its own.
    const ahead = (box) => direction > 0
      ? box.getBoundingClientRect().bottom - view.bottom
      : view.top - box.getBoundingClientRect().top;
    const behind = (box) => ahead(box) + view.height - box.offsetHeight;

    const tables = [...frame.querySelectorAll(".scroller")]
      .filter((table) => table.checkVisibility() && hasMore(table) && ahead(table) > -view.height);
    const table = tables.at(direction > 0 ? 0 : -1);
    if (table && (ahead(table) <= 2 || !hasMore(frame))) {
      // One row stays in view, and none passes unseen under the headings.
      const hidden = table.querySelector("thead")?.offsetHeight ?? 0;
      table.scrollTop += direction * 0.9 * (Math.min(table.clientHeight, view.height) - hidden);
      return true;
    }
    if (!hasMore(frame)) return false;
    // The next page starts with the section that this one cuts off, unless that fills it already.
    const sections = [...frame.querySelectorAll(".box, .chart-card, .scroller")]
      .filter((box) => box.checkVisibility() && ahead(box) > 2 && behind(box) > 0.2 * view.height);
    const toTable = table ? Math.max(ahead(table), behind(table)) : Infinity;
    const distance = Math.min(toTable, ...sections.map(behind));
    frame.scrollTop += direction * (distance <= view.height ? distance : 0.9 * view.height);
    return true;
  },
};

// Each tab, section and page of a list starts at its top.
document.addEventListener("click", ({ target }) => {
  if (!presenting.isOn() || !target.closest("[role=tab], #defects-next, #defects-previous")) return;
  for (const box of document.querySelectorAll("main, #panel, #panel .scroller")) box.scrollTop = 0;
});
