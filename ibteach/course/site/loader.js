// JupyterLite's kernel loads this in place of pyodide.mjs. It starts the real Pyodide with the
// course installed, so that no notebook needs an install cell.

import { keepProgress } from "./progress.js";

const here = (path) => new URL(path, import.meta.url).href;

async function json(address, cache) {
  const reply = await fetch(address, { cache });
  if (!reply.ok) throw new Error(`${address} could not be downloaded (${reply.status})`);
  return reply.json();
}

// An import cannot wait for a promise. The kernel is a worker, so blocking does not stop the page.
function download(address) {
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return new Uint8Array(); // fails the digest check, which tells the student
  }
  return new Uint8Array(request.response);
}

export async function loadPyodide(options) {
  try {
    return await start(options);
  } catch (error) {
    new BroadcastChannel(here("./")).postMessage(error.message); // to notices.js
    throw error;
  }
}

async function start(options) {
  const plan = await json(here("packages.json"), "no-cache");
  const runtime = here(plan.pyodide);
  const [real, lock] = await Promise.all([
    import(`${runtime}pyodide.mjs`),
    json(`${runtime}pyodide-lock.json`),
  ]);
  for (const wheel of plan.wheels) {
    lock.packages[wheel.name] = { ...wheel, file_name: here(wheel.file_name) };
  }

  // Take the packages that wait for their first import out of Pyodide's own hands.
  const waiting = {};
  for (const name of plan.on_demand) {
    const entry = lock.packages[name];
    const address = new URL(entry.file_name, runtime).href;
    for (const module of entry.imports) waiting[module] = [address, entry.sha256];
    entry.imports = [];
  }
  for (const entry of Object.values(lock.packages)) {
    entry.depends = entry.depends.filter((name) => !plan.on_demand.includes(name));
  }

  const pyodide = await real.loadPyodide({
    ...options,
    indexURL: runtime,
    packageBaseUrl: runtime,
    lockFileContents: lock,
    packages: plan.at_start,
  });
  const absent = plan.at_start.filter((name) => !pyodide.loadedPackages[lock.packages[name].name]);
  if (absent.length) throw new Error(`${absent.join(", ")} could not be downloaded`);
  // Where the browser stores nothing, ib.progress() says that marks will not last.
  await keepProgress(pyodide, `ibteach progress - ${here("../")}`).catch(console.warn);
  pyodide.runPython(
    `
    import sys
    from ibteach.course.site.on_demand import OnDemand
    sys.meta_path.append(OnDemand(waiting, lambda address: download(address).to_bytes()))
    `,
    { globals: pyodide.toPy({ waiting, download }) },
  );
  return pyodide;
}
