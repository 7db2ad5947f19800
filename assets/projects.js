// The Projects page, at ?projects. The open analysis is hidden, and stays as it was.
"use strict";

const projects = {
  REFRESH_MS: 60_000,  // The page may be left open on a wall display.
  html: null,
  timer: null,
  mine: false,

  wanted: () => new URLSearchParams(location.search).has("projects"),

  // Shows whichever page the address names.
  follow() {
    const wanted = root.toggleAttribute("data-projects", projects.wanted());
    if (wanted) {
      const value = new URLSearchParams(location.search).get("projects");
      setProps("project-search", { value });
      projects.narrow(value);
      projects.refresh();
    } else if (protocol.number) relayout();
    else protocol.start();
  },

  refresh: () => projects.request({}),

  request(how) {
    clearTimeout(projects.timer);
    if (!projects.wanted()) return;
    projects.timer = setTimeout(projects.refresh, projects.REFRESH_MS);
    setProps("list-projects", { data: { ...how, mine: projects.mine, at: performance.now() } });
  },

  // The server has escaped every text (components/widgets/static_html.py).
  show({ html, unfinished }) {
    if (html !== projects.html) {
      const table = document.getElementById("roster");
      const scrolled = table.querySelector(".scroller")?.scrollTop;
      table.innerHTML = projects.html = html;
      projects.narrow(new URLSearchParams(location.search).get("projects") ?? "");
      if (scrolled) table.querySelector(".scroller")?.scrollTo(0, scrolled);
    }
    if (unfinished) projects.request({ patient: true });
  },

  // Shows the projects that have every word in their name, status, trend or owner.
  narrow(search) {
    const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const words = plain(search).split(/\s+/).filter(Boolean);
    const rows = [...document.querySelectorAll("#roster tbody tr")];
    for (const row of rows) {
      const parts = [...row.querySelectorAll("a, .badge-note, .trend, .owner bdi")];
      const text = plain(parts.map((part) => part.textContent).join(" "));
      row.hidden = !words.every((word) => text.includes(word));
    }
    const found = `${rows.filter((row) => !row.hidden).length} of ${rows.length} match`;
    document.getElementById("projects-found").textContent = words.length ? found : "";
  },
};

actions.projects = () => {
  history.pushState(null, "", projects.wanted() ? location.pathname : "?projects");
  projects.follow();
};

actions.mine = (button) => {
  button.ariaPressed = projects.mine = !projects.mine;
  projects.refresh();
};

window.addEventListener("popstate", projects.follow);

document.addEventListener("input", ({ target }) => {
  if (target.id !== "project-search") return;
  history.replaceState(null, "", `?projects${target.value && "="}${encodeURIComponent(target.value)}`);
  projects.narrow(target.value);
});

// The keys that step through an analysis must leave the hidden one alone, and scroll the list.
window.addEventListener("keydown", (event) => {
  if (!projects.wanted() || !/^(Arrow.*|Page.*|w)$/.test(event.key)) return;
  event.stopPropagation();
  if (event.key.startsWith("Page") && !document.querySelector(".modal")) {
    document.querySelector("#roster .scroller")?.focus();
  }
}, true);

window.dash_clientside = { ...window.dash_clientside, projects };
