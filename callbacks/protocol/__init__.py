"""How the page and the server talk. assets/protocol.js is the browser's half.

The browser holds the session, and posts it to `redraw` with every edit that has had no answer.
The server builds the page, compares it with fingerprints of what the browser shows, and answers
with the components that differ. Slow work is marked as pending, and the browser asks for it next.
This is a route of our own because Dash's scheduler adds a sixth to the time of every change.
So is `upload`, which spares a file the detour through base64 and Dash's stores. Dialogs and
downloads are ordinary Dash callbacks.
"""
