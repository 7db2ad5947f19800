// A click on a bar opens the list of its defects (components/widgets/defect_links.py).
"use strict";

function openListOfBar({ points, event }) {
  const bars = points.filter((point) => point.data.meta === "opens-list");
  // Bars that stand side by side or on each other are hovered together, so take the nearest.
  const frame = event.target.closest(".js-plotly-plot")?.getBoundingClientRect() ?? { left: 0, top: 0 };
  const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
  const distance = ({ bbox }) => Math.hypot(x - (bbox.x0 + bbox.x1) / 2, y - (bbox.y0 + bbox.y1) / 2);
  const [nearest] = bars.sort((one, other) => distance(one) - distance(other));
  if (nearest) protocol.request(JSON.parse(nearest.customdata));
}

// Charts come and go with the tabs, so each gets its listener when the pointer reaches it.
document.addEventListener("pointerover", ({ target }) => {
  const plot = target.closest?.(".js-plotly-plot");
  if (!plot?.on) return;
  plot.removeListener("plotly_click", openListOfBar);
  plot.on("plotly_click", openListOfBar);
});

// Puts both HTML and plain text on the clipboard, so that an email keeps the tables and links.
actions["copy-formatted"] = (button) => {
  const formatted = (event) => {
    event.clipboardData.setData("text/html", button.dataset.html);
    event.clipboardData.setData("text/plain", button.dataset.text);
    event.preventDefault();
  };
  document.addEventListener("copy", formatted);
  actions.copy(button);
  document.removeEventListener("copy", formatted);
};
