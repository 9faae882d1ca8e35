// Runs in JupyterLite's page. A browser may erase a site's storage, so ask it not to, and offer a
// button that downloads all that the student has made or changed.

navigator.storage?.persist?.().catch(() => {});

while (!window.jupyterapp) await new Promise((resolve) => setTimeout(resolve, 100));
const { restored, shell, serviceManager } = window.jupyterapp;
const { contents } = serviceManager;
const bytes = (text) => new TextEncoder().encode(text);

/** Yield the path and bytes of each file that is not as the site serves it. */
async function* work(folder = "") {
  const served = await fetch(`../api/contents/${folder && `${folder}/`}all.json`)
    .then((reply) => reply.json())
    .catch(() => ({ content: [] }));
  const given = new Map(served.content.map((file) => [file.path, file.last_modified]));
  for (const { path, type, last_modified } of (await contents.get(folder, { content: true })).content) {
    if (type === "directory") yield* work(path);
    else if (given.get(path) !== last_modified) {
      const { format, content } = await contents.get(path, { content: true });
      if (format === "base64") yield [path, Uint8Array.from(atob(content), (c) => c.charCodeAt())];
      else yield [path, bytes(format === "json" ? JSON.stringify(content, null, 1) : content)];
    }
  }
}

/** Return a zip archive, without compression. */
function zip(files) {
  const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
  const halves = (...values) => new Uint8Array(Uint16Array.from(values).buffer);
  const shifted = (crc) => (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  const table = Array.from({ length: 256 }, (_, n) => [..."12345678"].reduce(shifted, n));
  const now = new Date();
  const day = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  const [entries, index] = [[], []];
  for (const [path, data] of files) {
    const [name, offset] = [bytes(path), new Blob(entries).size];
    const crc = ~data.reduce((crc, byte) => table[(crc ^ byte) & 255] ^ (crc >>> 8), -1);
    const head = [halves(20, 0x800, 0, 0, day), words(crc, data.length, data.length), halves(name.length, 0)];
    entries.push(words(0x04034b50), ...head, name, data);
    index.push(words(0x02014b50), halves(20), ...head, halves(0, 0, 0), words(0, offset), name);
  }
  const end = [halves(0, 0, files.length, files.length), words(new Blob(index).size, new Blob(entries).size)];
  return new Blob([...entries, ...index, words(0x06054b50), ...end, halves(0)], { type: "application/zip" });
}

async function download() {
  const open = [...shell.widgets("main")].filter(({ context }) => context?.model.dirty);
  await Promise.all(open.map(({ context }) => context.save()));
  const files = [];
  for await (const file of work()) files.push(file);
  const href = URL.createObjectURL(zip(files));
  Object.assign(document.createElement("a"), { href, download: "ibteach-work.zip" }).click();
}

await restored;
const button = Object.assign(document.createElement("button"), {
  textContent: "Download my work",
  title: "Your work is kept only in this browser, which may erase it. Download a copy.",
  onclick: () => download().catch((error) => alert(`The download failed: ${error.message}`)),
});
button.style.cssText = `position: fixed; z-index: 100; top: 2px; right: 8px; height: 23px; border: 0;
  border-radius: 4px; background: #0b5cad; color: #fff; font: 13px sans-serif; cursor: pointer`;
document.body.append(button);
