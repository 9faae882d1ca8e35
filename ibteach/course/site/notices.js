// Runs in JupyterLite's page. It says what would otherwise show only in the browser's console.

function notice(text) {
  if ([...document.querySelectorAll(".ibteach-notice span")].some((s) => s.textContent === text)) return;
  const box = Object.assign(document.createElement("div"), { className: "ibteach-notice", role: "alert" });
  box.style.cssText = `position: fixed; z-index: 9999; right: 1em; bottom: 2.5em; max-width: 28em;
    padding: 1em; border-radius: .4em; background: #fff4ce; color: #222; font: 15px/1.4 sans-serif;
    box-shadow: 0 2px 8px #0006`;
  const words = Object.assign(document.createElement("span"), { textContent: text });
  const close = Object.assign(document.createElement("button"), { textContent: "Close" });
  close.onclick = () => box.remove();
  box.append(words, " ", close);
  document.body.append(box);
}

new BroadcastChannel(new URL("../python/", location).href).onmessage = ({ data }) =>
  notice(`Python could not start. Check your connection, and reload this page. (${data})`);

if (!navigator.serviceWorker) {
  notice(
    "This page is not on https, or the window is private, so Python cannot see the files in the " +
      "left panel, nor keep files that it writes. For your own data, use the Upload button in the " +
      "lesson. Notebooks and progress are kept as usual.",
  );
}
