// Light and dark. Charts take their colours and type size from the page's CSS variables,
// so switching theme or presenting needs no request. The report inlines this file too.
"use strict";

const theme = {
  use(name) {
    document.documentElement.dataset.bsTheme = name;
    theme.restyleCharts();
  },

  toggle() {
    const name = document.documentElement.dataset.bsTheme === "dark" ? "light" : "dark";
    localStorage.setItem("theme", name);
    theme.use(name);
  },

  // A trace without a colour of its own is observed data, and takes the text's colour.
  template(showlegend) {
    const css = getComputedStyle(document.documentElement);
    const colour = (name) => css.getPropertyValue(`--${name}`).trim();
    const rem = parseFloat(css.fontSize);
    const axis = {
      gridcolor: colour("grid"),
      linecolor: colour("line"),
      zeroline: false,
      automargin: true,
      title: { standoff: 0.4 * rem, font: { size: 0.82 * rem } },
    };
    return {
      layout: {
        showlegend,
        colorway: [colour("ink")],
        paper_bgcolor: colour("surface"),
        plot_bgcolor: colour("surface"),
        font: { family: colour("font"), size: 0.82 * rem, color: colour("muted") },
        margin: { l: 4.4 * rem, r: rem, t: 1.2 * rem, b: 1.7 * rem },
        xaxis: { ...axis, showgrid: false, showline: true, ticks: "outside", ticklen: 3,
                 tickcolor: colour("line") },
        yaxis: { ...axis, ticklabelstandoff: 4 },
        legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top" },
        hoverlabel: { bgcolor: colour("surface"), bordercolor: colour("line"), namelength: -1,
                      font: { color: colour("ink"), size: 0.85 * rem } },
        shapedefaults: { line: { color: colour("muted"), width: 1 } },
        annotationdefaults: { showarrow: false, font: { color: colour("ink") } },
      },
    };
  },

  // Gives the template to every figure in a set of properties, however deep.
  dress(node) {
    if (Array.isArray(node)) node.forEach(theme.dress);
    else if (node?.figure) {
      const { layout } = node.figure;
      const expanded = document.querySelector("[data-expanded] .chart")?.id === layout.meta.id;
      layout.template = theme.template(layout.meta.legend || expanded);
    } else if (node) theme.dress(node.props ?? node.children);
    return node;
  },

  restyleCharts() {
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      const showlegend = plot.layout.meta.legend || Boolean(plot.closest("[data-expanded]"));
      Plotly.relayout(plot, { template: theme.template(showlegend) });
    }
  },
};
