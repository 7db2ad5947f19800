// Dash resizes every new chart, and Plotly then draws it a second time, even at the same size.
"use strict";

const resizing = {
  original: null,

  // Dash loads Plotly with the first chart, so this is tried before each update.
  skipNeedless() {
    if (resizing.original || !window.Plotly) return;
    resizing.original = Plotly.Plots.resize;
    Plotly.Plots.resize = async (plot) => resizing.fits(plot) || resizing.original(plot);
  },

  fits(plot) {
    const drawn = plot.querySelector(".main-svg")?.getBoundingClientRect(), room = plot.getBoundingClientRect();
    return drawn && Math.abs(drawn.width - room.width) < 1 && Math.abs(drawn.height - room.height) < 1;
  },
};
