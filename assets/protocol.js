// Carries what the user does to the callbacks, and their answers back to the page.
//
// A field's `name` is the path that it edits. A button names a store in `data-send` and carries
// `data-value`. Listening to the browser's own events means that only a person's action is sent:
// a value that the server fills in never comes back as a change.
"use strict";

const RETRY_MS = 3000;
const REST_MS = 1500;
const setProps = (id, props) => dash_clientside.set_props(id, props);

const wiring = {
  // Session storage outlives a reload, and keeps two browser tabs apart.
  desk: JSON.parse(sessionStorage.getItem(location.pathname)),
  shown: {},     // the server's fingerprints of what is on the page
  edits: {},     // changes that no answer has covered yet
  sent: null,    // the request whose answer is awaited
  number: 0,     // tells the latest answer from a slower, older one
  touched: new Set(),
  orders: [],    // what waits for every edit to be answered
  retry: null,
  haste: {},     // where the last answer left off, and whether it left slow work for later
  unfinished: false,

  start() {
    if (projects.wanted()) return projects.follow();
    wiring.request({ address: location.search });
    history.replaceState(null, "", location.pathname);
  },

  note(edits) {
    for (const [path, value] of Object.entries(edits)) {
      delete wiring.edits[path];  // Edits apply in order, so a repeated one moves to the end.
      wiring.edits[path] = value;
    }
  },

  request(edits) {
    clearTimeout(wiring.retry);
    wiring.note(edits);
    wiring.sent = { ...wiring.edits };
    // The server must restate each field that the user changed, in case it refuses the change.
    const shown = { ...wiring.shown };
    for (const id of wiring.touched) if (shown[id]) shown[id] = ["", shown[id][1]];
    const { desk, sent, haste } = wiring;
    const number = ++wiring.number;
    redraw({ edits: sent, desk, shown, haste, number })
      .then(wiring.apply, ({ status }) => number === wiring.number && wiring.failed(status));
  },

  apply({ number, desk, shown, updates, postponed, haste = wiring.haste, unfinished }) {
    if (number !== wiring.number) return;
    Object.assign(wiring, { desk, shown, haste, unfinished });
    sessionStorage.setItem(location.pathname, JSON.stringify(desk));
    for (const [id, props] of Object.entries(updates)) {
      // Never pull a value from under the hand that is changing it.
      if (fields.isInHand(id)) delete props.value;
      else if ("value" in props) fields.lastSent.delete(id);
      setProps(id, theme.dress(props));
    }
    if (postponed) return wiring.postpone();
    wiring.dropSent();
    wiring.proceed();
  },

  dropSent() {
    for (const [path, value] of Object.entries(wiring.sent ?? {})) {
      if (wiring.edits[path] === value) delete wiring.edits[path];
    }
    wiring.sent = null;
  },

  proceed() {
    if (Object.keys(wiring.edits).length) return wiring.request({});
    wiring.touched.clear();
    const page = location.origin + location.pathname;
    for (const [store, order] of wiring.orders.splice(0)) {
      setProps(store, { data: { ...order, desk: wiring.desk, page, at: performance.now() } });
    }
    wiring.finish();
  },

  // Asks for the slow work, but not under a hand that is still dragging a slider.
  finish() {
    if (!wiring.unfinished || wiring.sent) return;
    if (!fields.dragging) return wiring.request({});
    clearTimeout(wiring.retry);
    wiring.retry = setTimeout(() => wiring.request({}), REST_MS);
  },

  // Edits wait for a server that is away or busy. Orders do not: later, they would be a surprise.
  postpone(retry = true) {
    Object.assign(wiring, { sent: null, orders: [] });
    if (retry) wiring.retry = setTimeout(() => wiring.request({}), RETRY_MS);
  },

  // An edit that broke the server is not sent again, and its field is put back.
  failed(status) {
    if (status !== 500) return wiring.postpone(!status || status > 500);
    const changed = Object.keys(wiring.sent ?? {}).some((path) => path !== "refused");
    wiring.dropSent();
    wiring.postpone(false);
    if (changed) wiring.request({ refused: "The server failed on that change, so it was not made." });
  },

  // Saving, sharing and exporting take the desk, so it must first catch up with the screen.
  order(store, order) {
    fields.finishTyping();
    wiring.orders.push([store, order]);
    if (!wiring.sent) wiring.proceed();
  },

  relay(edits) {
    if (!edits) return;
    wiring.request(edits);
    setProps("relay", { data: null });
  },

  // Emptying the zone lets the same file be chosen again.
  take(zone, contents, send) {
    if (!contents) return;
    if (!fields.tooLarge) send();
    setProps(zone, { contents: null });
    document.querySelector(`#${zone} input`).value = "";
  },
  upload: (contents, name) => wiring.take("upload", contents, () =>
    setProps("incoming", { data: { name, contents, new_version: false } })),
  newVersion: (contents, name) => wiring.take("new-version", contents, () =>
    setProps("incoming", { data: { name, contents, new_version: true } })),
  importAnalysis: (contents) => wiring.take("import", contents, () =>
    wiring.order("do", { action: "import", text: contents })),
};

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-send]");
  if (!button) return;
  const { send, value, with: field } = button.dataset;
  if (send === "request") wiring.request(JSON.parse(value));
  else wiring.order(send, { ...JSON.parse(value), text: document.getElementById(field)?.value });
});

// The main callback is called directly. Dash's scheduler wakes every component on the page at
// each of its steps, which would add a sixth to the time of every change.
async function redraw(value) {
  const config = JSON.parse(document.getElementById("_dash-config").textContent);
  const answer = await fetch(`${config.requests_pathname_prefix}_dash-update-component`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({
      output: "updates.data",
      outputs: { id: "updates", property: "data" },
      inputs: [{ id: "request", property: "data", value }],
    }),
  });
  if (!answer.ok) throw answer;
  return (await answer.json()).response.updates.data;
}

// Dash has no signal for "a callback is running" or "it failed", so watch its requests.
const plainFetch = window.fetch;
let running = 0;
window.fetch = async (url, options) => {
  if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
  const page = document.documentElement;
  page.toggleAttribute("data-busy", ++running > 0);
  let response;
  try {
    return (response = await plainFetch(url, options));
  } finally {
    page.toggleAttribute("data-busy", --running > 0);
    page.toggleAttribute("data-offline", !response?.ok);
  }
};

window.dash_clientside = { ...window.dash_clientside, faultcast: wiring };
