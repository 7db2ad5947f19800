// Keeps the address, the Back button and an open project in step with the session.
"use strict";

const following = {
  POLL_MS: 10_000,
  unsaved: false,

  drawn({ unsaved, dead_end }) {
    following.unsaved = unsaved;
    root.toggleAttribute("data-dead-end", Boolean(dead_end));
    if (dead_end || projects.wanted()) return;
    // The session now holds what the address named, and a reload must keep its changes.
    if (location.search) history.replaceState(null, "", location.pathname);
    const drill = protocol.session.view.drill_down;
    if (JSON.stringify(drill) !== following.drillInAddress()) history.pushState({ drill }, "");
  },

  drillInAddress: () => JSON.stringify(history.state?.drill ?? []),

  back() {
    if (projects.wanted() || !protocol.number || root.hasAttribute("data-dead-end")) return;
    const drill = following.drillInAddress();
    if (drill !== JSON.stringify(protocol.session.view.drill_down)) protocol.request({ drill_down: JSON.parse(drill) });
  },

  async poll() {
    const project = protocol.number && protocol.session?.saved;
    if (!project || document.hidden || projects.wanted() || root.hasAttribute("data-dead-end")) return;
    if (root.hasAttribute("data-signed-out")) return;
    const answer = await fetch(`revision/${project.id}`).catch(() => null);
    if (!answer?.ok) account.check();
    const changed = answer?.ok && (await answer.text()) !== String(protocol.session.saved?.revision);
    if (changed && !protocol.sent && !protocol.running) protocol.request({});
  },
};

window.addEventListener("popstate", following.back);
window.addEventListener("focus", following.poll);
document.addEventListener("visibilitychange", following.poll);
setInterval(following.poll, following.POLL_MS);

window.addEventListener("beforeunload", (event) => {
  if (following.unsaved && root.dataset.role !== "viewer") event.preventDefault();
});
