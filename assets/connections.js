// Keeps the dialogs about trackers, and the progress of a pull, up to date.
"use strict";

const PROGRESS_MS = 1500;

document.addEventListener("change", ({ target }) => {
  const watched = target.closest("[data-watched]");
  if (watched) protocol.command("open-dialog", { ...JSON.parse(watched.dataset.watched), fields: valuesBeside(watched) });
});

setInterval(() => {
  if (document.hidden || protocol.sent || protocol.running || fields.dragging) return;
  const waiting = document.querySelector(".modal [data-poll]");
  const made = waiting?.querySelector("a:not([data-followed])");
  if (made) {
    made.dataset.followed = "";
    made.click();
  } else if (waiting) protocol.command("open-dialog", JSON.parse(waiting.dataset.poll));
  else if (projects.wanted()) document.querySelector("[data-coming]") && projects.refresh();
  else if (document.getElementById("pulling") && !fields.typing) protocol.request({});
}, PROGRESS_MS);
