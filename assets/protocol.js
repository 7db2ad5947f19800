// Carries what the user does to the callbacks, and their answers back to the page.
//
// A field's `name` is the path that it edits. A button names a store in `data-send` and carries
// `data-value`. Listening to the browser's own events means that only a person's action is sent:
// a value that the server fills in never comes back as a change.
"use strict";

const RETRY_MS = 3000;
const REST_MS = 1500;
const setProps = (id, props) => dash_clientside.set_props(id, props);

const protocol = {
  // Session storage outlives a reload, and keeps two browser tabs apart.
  session: JSON.parse(sessionStorage.getItem(location.pathname)),
  shown: {},     // the server's fingerprints of what is on the page
  edits: {},     // changes that no answer has covered yet
  sent: null,    // the request whose answer is awaited
  number: 0,     // tells the latest answer from a slower, older one
  touched: new Set(),
  commands: [],    // commands that wait until every edit is answered
  retry: null,
  deferred_work: {},     // where the last answer left off, and whether it left slow work for later
  unfinished: false,
  posts: 0,      // how many requests to our own routes are under way
  running: null, // set while one of Dash's callbacks runs

  start() {
    if (projects.wanted()) return projects.follow();
    protocol.request({ address: location.search });
  },

  note(edits) {
    for (const [path, value] of Object.entries(edits)) {
      delete protocol.edits[path];  // Edits apply in order, so a repeated one moves to the end.
      protocol.edits[path] = value;
    }
  },

  request(edits) {
    clearTimeout(protocol.retry);
    protocol.note(edits);
    protocol.sent = { ...protocol.edits };
    // The server must restate each field that the user changed, in case it refuses the change.
    const shown = { ...protocol.shown };
    for (const id of protocol.touched) if (shown[id]) shown[id] = shown[id].with(0, "");
    const { session, sent, deferred_work } = protocol;
    const number = ++protocol.number;
    // Only under a slider do the charts keep their size, whatever the verdict above them says.
    const panel_first = fields.dragging && protocol.touched.size > 0;
    const body = JSON.stringify({ edits: sent, session, shown, deferred_work, number, panel_first });
    post("redraw", { headers: { "Content-Type": "application/json" }, body }, lastAnswer)
      .then(protocol.apply, ({ status }) => number === protocol.number && protocol.failed(status));
  },

  apply({ number, session, shown, updates, postponed, deferred_work = protocol.deferred_work, unfinished, ...more }) {
    if (number !== protocol.number) return;
    Object.assign(protocol, { session, shown, deferred_work, unfinished });
    sessionStorage.setItem(location.pathname, JSON.stringify(session));
    protocol.show(updates);
    if (postponed) return protocol.postpone();
    protocol.dropSent();
    following.drawn(more);
    if (more.command) protocol.commands.push(["submit", more.command]);
    protocol.proceed();
  },

  applyPart({ number, shown, updates }) {
    if (number !== protocol.number) return;
    Object.assign(protocol.shown, shown);
    protocol.show(updates);
  },

  show(updates) {
    resizing.skipNeedless();
    for (const [id, props] of Object.entries(updates)) {
      // Never overwrite a field that the user is changing.
      if (fields.isInHand(id)) delete props.value;
      else if ("value" in props) fields.lastSent.delete(id);
      setProps(id, theme.dress(props));
    }
  },

  dropSent() {
    for (const [path, value] of Object.entries(protocol.sent ?? {})) {
      if (protocol.edits[path] === value) delete protocol.edits[path];
    }
    protocol.sent = null;
  },

  proceed() {
    if (Object.keys(protocol.edits).length) return protocol.request({});
    protocol.touched.clear();
    const page = location.origin + location.pathname;
    for (const [store, command] of protocol.commands.splice(0)) {
      setProps(store, { data: { ...command, session: protocol.session, page, at: performance.now() } });
    }
    protocol.finish();
  },

  // Asks for the slow work, but not while the user is still dragging a slider.
  finish() {
    if (!protocol.unfinished || protocol.sent) return;
    if (!fields.dragging) return protocol.request({});
    clearTimeout(protocol.retry);
    protocol.retry = setTimeout(() => protocol.request({}), REST_MS);
  },

  // Keeps edits while the server is down or busy. Drops commands, which would surprise later.
  postpone(retry = true) {
    Object.assign(protocol, { sent: null, commands: [] });
    if (retry) protocol.retry = setTimeout(() => protocol.request({}), RETRY_MS);
  },

  // An edit that broke the server is not sent again, and its field is put back.
  failed(status) {
    if (status !== 500) return protocol.postpone(!status || status > 500);
    const changed = Object.keys(protocol.sent ?? {}).some((path) => path !== "refused");
    protocol.dropSent();
    protocol.postpone(false);
    if (changed) protocol.request({ refused: "The server failed on that change, so it was not made." });
  },

  // Saving, sharing and exporting take the session, so it must first catch up with the screen.
  command(store, command) {
    fields.finishTyping();
    // The same button, pressed again while its first press is under way, acts once.
    const key = JSON.stringify([store, command]);
    if (key === protocol.lastCommand && (protocol.running || protocol.commands.length)) return;
    protocol.lastCommand = key;
    protocol.commands.push([store, command]);
    if (!protocol.sent) protocol.proceed();
  },

  showBusy: () => root.toggleAttribute("data-busy", Boolean(protocol.posts || protocol.running)),

  showFailed(failed) {
    root.toggleAttribute("data-offline", failed);
    if (failed || root.hasAttribute("data-signed-out")) account.check();
  },

  // Dash ends a refused callback without an answer, and never ends one that the network lost.
  busy(running) {
    clearInterval(protocol.running);
    protocol.running = running && setInterval(() => fetch("health").catch(() => protocol.busy(false)), REST_MS);
    protocol.showBusy();
    if (running) protocol.heard = false;
    else setTimeout(() => protocol.running || protocol.showFailed(!protocol.heard), 200);
  },
  answered: () => void (protocol.heard = true),

  relay(edits) {
    if (!edits) return;
    drafts.clear(edits["catch-up"]?.done);
    protocol.request(edits);
    setProps("relay", { data: null });
  },
};

document.addEventListener("click", ({ target, detail }) => {
  const button = target.closest("[data-send]");
  if (!button || (detail > 1 && button.dataset.send !== "request")) return;
  const { send, value, with: field } = button.dataset;
  if (send === "request") protocol.request(JSON.parse(value));
  else protocol.command(send, { ...JSON.parse(value), text: document.getElementById(field)?.value, fields: valuesBeside(button) });
});

// The values in a button's form or dialog, by id.
function valuesBeside(button) {
  const inputs = button.closest("[data-form], .modal")?.querySelectorAll("input[id], select[id], textarea[id]") ?? [];
  const valueOf = (input) => (["checkbox", "radio"].includes(input.type) ? (input.checked ? "yes" : "") : input.value);
  return Object.fromEntries([...inputs].map((input) => [input.id, valueOf(input)]));
}

// Enter in a field presses the button that goes with it.
document.addEventListener("keydown", ({ key, target, isComposing, repeat }) => {
  if (key !== "Enter" || isComposing || repeat || !target.matches("input[id]:not([name])")) return;
  const form = target.closest("[data-form], .modal");
  const own = form?.querySelector(`[data-with="${CSS.escape(target.id)}"]`);
  (own ?? form?.querySelector(form.dataset.form ? "[data-send]" : ".primary[data-send]"))?.click();
});

// Posts to one of our own routes, and lets `read` take the answer. A failure throws its status.
async function post(route, request, read) {
  let failed = true;
  protocol.posts++;
  protocol.showBusy();
  try {
    const answer = await fetch(route, { method: "POST", ...request });
    if (!answer.ok) throw answer;
    const result = await read(answer);
    failed = false;
    return result;
  } finally {
    protocol.posts--;
    protocol.showBusy();
    protocol.showFailed(failed);
  }
}

// Each line is an answer. Partial ones are drawn as they come, and the last one is returned.
async function lastAnswer({ body }) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "", last;
  for (let part; !(part = await reader.read()).done; ) {
    const lines = (unread + part.value).split("\n");
    unread = lines.pop();
    for (const answer of lines.map((line) => JSON.parse(line))) {
      if (answer.partial) protocol.applyPart(answer);
      else last = answer;
    }
  }
  if (!last) throw { status: 500 };
  return last;
}

window.dash_clientside = { ...window.dash_clientside, faultcast: protocol };
