// Who is signed in: their name, the buttons that they may not use, and a sign-in that has ended.
// Hiding a button is only a courtesy. The server decides what each role may do.
"use strict";

const account = {
  deniedButtons: new CSSStyleSheet(),

  // Also runs after each failed request, to tell an ended sign-in from a server that is down.
  async check() {
    const answer = await fetch("account", { redirect: "manual" }).catch(() => null);
    // A proxy answers an ended sign-in with a redirect to its own page.
    const refused = answer?.type === "opaqueredirect" || [401, 403, 429].includes(answer?.status);
    root.toggleAttribute("data-signed-out", refused);
    if (answer?.ok) account.show(await answer.json());
    return Boolean(answer?.ok);
  },

  show({ name, role, known, denied }) {
    root.dataset.role = role;
    root.toggleAttribute("data-known", known);
    root.toggleAttribute("data-named", Boolean(name));
    if (name) setProps("account-name", { children: name });
    const buttons = denied.map(({ store, action }) =>
      `[data-send="${store}"][data-value*='"action": "${action}"']`);
    account.deniedButtons.replaceSync(buttons.length ? `${buttons} { display: none !important; }` : "");
  },

  // The user signs in again in a second tab. Back in this one, the waiting edits are sent.
  async resume() {
    if (document.hidden || !root.hasAttribute("data-signed-out") || !(await account.check())) return;
    root.removeAttribute("data-offline");
    if (projects.wanted()) projects.refresh();
    else protocol.request({});
  },
};

document.adoptedStyleSheets.push(account.deniedButtons);
window.addEventListener("focus", account.resume);
document.addEventListener("visibilitychange", account.resume);

// The next person at this browser tab must not find the last one's file.
document.addEventListener("submit", ({ target }) => {
  if (target.id === "sign-out") sessionStorage.removeItem(location.pathname);
});

window.dash_clientside = { ...window.dash_clientside, account: { start: () => void account.check() } };
