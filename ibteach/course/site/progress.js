// Without https there is no service worker, and JupyterLite gives Python no files that last: it
// works in its home folder, in memory. So make that a course folder, and keep its progress in
// IndexedDB. Each line is a record of its own, so that two open lessons lose none of each other's.

const done = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export async function keepProgress({ FS }, name) {
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => opening.result.createObjectStore("lines");
  const database = await done(opening);
  const lines = (mode) => database.transaction("lines", mode).objectStore("lines");

  const file = `${FS.cwd()}/ibteach-progress.jsonl`;
  FS.writeFile(file, (await done(lines("readonly").getAllKeys())).map((line) => `${line}\n`).join(""));
  FS.writeFile(".ibteach.json", "{}");
  FS.mkdir("notebooks");

  const { node } = FS.lookupPath(file);
  const plain = node.stream_ops;
  node.stream_ops = {
    ...plain,
    write(...given) {
      const count = plain.write(...given);
      const store = lines("readwrite");
      for (const line of FS.readFile(file, { encoding: "utf8" }).split("\n")) if (line) store.put(true, line);
      store.transaction.commit();
      return count;
    },
  };
}
