const all = (selector) => document.querySelectorAll(selector);
const timed = all("[data-timing]").length > 0;

for (const figure of all(".ibteach-flipbook")) figure.dataset.preventSwipe = "";
Reveal.initialize({
  width: 1280,
  height: 720,
  margin: 0,
  maxScale: 4,
  center: false,
  display: "flex",
  hash: true,
  controls: false,
  slideNumber: "c/t",
  transition: "none",
  scrollActivationWidth: null,
  defaultTiming: timed ? 1 : null, // switches on the speaker view's pacing clock
  plugins: [RevealNotes],
});

// A slide that is left gives up the keyboard, and stops playing.
Reveal.on("slidechanged", () => {
  document.activeElement.blur();
  for (const button of all(".ibteach-play")) if (button.textContent === "Pause") button.click();
});

// A control that has the focus takes the arrows. A presenter's remote sends these two instead.
const turn = (event) => {
  const go = { PageDown: Reveal.next, PageUp: Reveal.prev }[event.key];
  const leaving = event.key === "Escape" && document.activeElement !== document.body;
  if (!go && !leaving) return;
  event.preventDefault();
  event.stopPropagation();
  document.activeElement.blur();
  go?.();
};
window.addEventListener("keydown", turn, true);

// A control that was worked by the pointer lets go, so that the arrows and Space still turn slides.
// A menu does so once it has closed. One that was reached by Tab keeps the keys.
let pointing = false;
const letGo = () => pointing && document.activeElement.blur();
window.addEventListener("pointerdown", () => (pointing = true), true);
window.addEventListener("keydown", () => (pointing = false), true);
window.addEventListener("pointerup", ({ target }) => target.closest?.("select") || setTimeout(letGo), true);
window.addEventListener("change", letGo, true);

document.addEventListener("click", (event) => {
  const button = event.target.closest(".slides button");
  if (!event.target.closest("select")) letGo();
  const vote = button?.closest(".vote");
  if (!vote) return;
  for (const each of vote.querySelectorAll("button")) each.setAttribute("aria-pressed", each === button);
  if (!vote.nextElementSibling.classList.contains("visible")) Reveal.nextFragment();
});
