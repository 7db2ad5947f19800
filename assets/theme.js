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
        margin: { l: 4.4 * rem, r: 1.4 * rem, t: 1.2 * rem, b: 1.7 * rem },
        xaxis: { ...axis, showgrid: false, showline: true, ticks: "outside", ticklen: 3,
                 tickcolor: colour("line") },
        yaxis: { ...axis, ticklabelstandoff: 4 },
        legend: { orientation: "h", x: 0, y: 1, yref: "container", yanchor: "top" },
        hoverlabel: { bgcolor: colour("surface"), bordercolor: colour("line"), namelength: -1,
                      font: { color: colour("ink"), size: 0.85 * rem } },
        shapedefaults: { line: { color: colour("muted"), width: rem / 14 } },
        annotationdefaults: { showarrow: false, font: { color: colour("ink") } },
      },
    };
  },

  // A figure for the theme and type size in force. Lines and marks grow with the type.
  styled({ data, layout }, showlegend) {
    const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 14;
    const growth = scale / (layout.meta.scale ?? 1);
    const grown = (trace, part, size) =>
      trace[part] && { [part]: { ...trace[part], [size]: trace[part][size] * growth } };
    return {
      data: data.map((trace) => (
        { ...trace, ...grown(trace, "line", "width"), ...grown(trace, "marker", "size") }
      )),
      layout: { ...layout, meta: { ...layout.meta, scale }, template: theme.template(showlegend) },
    };
  },

  // A small chart shares its legend with others, until it fills the screen.
  fitted(figure) {
    const { id, legend } = figure.layout.meta;
    return theme.styled(figure, legend || Boolean(document.querySelector(`[data-expanded] #${id}`)));
  },

  // Styles every figure in a set of properties, however deeply nested.
  dress(node) {
    if (Array.isArray(node)) node.forEach(theme.dress);
    else if (node?.figure) node.figure = theme.fitted(zoom.keptIfUseful(node.figure));
    else if (node) theme.dress(node.props ?? node.children);
    return node;
  },

  restyleCharts() {
    for (const plot of document.querySelectorAll(".js-plotly-plot")) {
      if (!plot.layout?.meta) continue;  // Its figure is still to come.
      dash_clientside.set_props(plot.layout.meta.id, { figure: theme.fitted(plot) });
    }
  },
};

// A chart keeps its zoom through a redraw, unless nothing would be left to see in it.
const zoom = {
  resets: new Map(),

  keptIfUseful(figure) {
    const { meta: { id }, uirevision } = figure.layout;
    const shown = document.getElementById(id)?.querySelector(".js-plotly-plot")?.layout;
    if (shown?.xaxis?.range && shown.yaxis?.range && !figure.data.some((trace) => zoom.shows(shown, trace))) {
      zoom.resets.set(id, (zoom.resets.get(id) ?? 0) + 1);
    }
    if (!uirevision) return figure;
    return { ...figure, layout: { ...figure.layout, uirevision: `${uirevision} ${zoom.resets.get(id) ?? 0}` } };
  },

  // Whether a point of the trace, or the line from the point before, may lie within the axes.
  shows({ xaxis, yaxis }, { x = [], y = [] }) {
    const place = (value) => typeof value === "string" ? Date.parse(value.replace(" ", "T")) : value;
    const meets = (axis, values, at) => {
      const edges = axis.range.map((edge) => axis.type === "log" ? 10 ** edge : place(edge));
      const ends = [values[at - 1] ?? values[at], values[at]].map(place);
      return !(Math.max(...ends) < Math.min(...edges) || Math.min(...ends) > Math.max(...edges));
    };
    return y.some((value, at) => value !== null && meets(xaxis, x, at) && meets(yaxis, y, at));
  },
};
