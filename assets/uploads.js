// Sends the files that are chosen in an upload zone, or dropped on it.
"use strict";

const uploads = {
  number: 0,  // tells the latest upload from a slower, older one

  take(zone, files) {
    if (!files.length) return;
    const largest = Number(zone.dataset.largest), { id } = zone.querySelector("[id]");
    if (files.reduce((sum, file) => sum + file.size, 0) > largest) {
      const what = files.length > 1 ? "Together, the files are" : `${files[0].name} is`;
      uploads.refuse(`${what} larger than ${largest / 2 ** 20} MB. Export fewer rows or columns.`);
    } else if (id === "import") uploads.importAnalysis(files[0]);
    else uploads.send(id === "new-version" ? "upload?snapshot" : "upload", files);
  },

  async send(route, files) {
    const body = new FormData(), number = ++uploads.number;
    for (const file of files) body.append("file", file);
    try {
      const edits = await post(route, { body }, (answer) => answer.json());
      if (number === uploads.number) protocol.request(edits);
    } catch ({ status }) {
      if (status === 413) uploads.refuse("The server's proxy refuses a file of this size. Ask its administrator.");
      // A folder, or a file that has since been moved, fails as if the server were down.
      else if (!status && (await account.check())) uploads.refuse("That could not be read. Choose a file, not a folder.");
    }
  },

  importAnalysis(file) {
    const reader = new FileReader();
    reader.onload = () => protocol.command("submit", { action: "import", text: reader.result });
    reader.readAsDataURL(file);
  },

  refuse(reason) {
    setProps("dialog", { is_open: false });
    protocol.request({ refused: reason });
  },
};

// Both events are kept from Dash's zone, which would read each file into a string.
document.addEventListener("change", (event) => {
  const zone = event.target.closest(".upload");
  if (!zone) return;
  event.stopPropagation();
  uploads.take(zone, [...event.target.files]);
  event.target.value = "";  // So that the same file can be chosen again.
}, true);

document.addEventListener("drop", (event) => {
  const zone = event.target.closest(".upload");
  if (!zone) return;
  event.preventDefault();
  event.stopPropagation();
  uploads.take(zone, [...event.dataTransfer.files]);
  event.target.dispatchEvent(new DragEvent("dragleave", { bubbles: true, dataTransfer: event.dataTransfer }));
}, true);
