// Answers a question by a click, in a running notebook, a saved one and an exported page alike.
// Every question brings a copy of this script; the first to run serves them all.
if (!document.documentElement.classList.contains("ibteach-scripted")) {
  document.documentElement.classList.add("ibteach-scripted");
  const option = (event) => event.target.closest?.(".ibteach-question .ibteach-option");

  document.addEventListener("click", (event) => {
    const button = option(event);
    if (!button || button.getAttribute("aria-disabled")) return;
    const question = button.closest(".ibteach-question");
    const replies = question.querySelector(":scope > script");
    if (!replies) return; // Jupyter does not trust this output
    const buttons = [...question.querySelectorAll(".ibteach-option")];
    const answer = question.querySelector(".ibteach-answer");
    const index = buttons.indexOf(button);
    buttons.forEach((other, n) => {
      other.setAttribute("aria-pressed", n === index);
      if (answer) other.setAttribute("aria-disabled", true); // a prediction is made once
    });
    const reply = question.querySelector(".ibteach-reply");
    reply.innerHTML = JSON.parse(replies.textContent)[index];
    question.classList.remove("ibteach-unanswered");
    if (answer) answer.open = true;

    if (!question.dataset.channel) return;
    const unheard = document.createElement("p");
    unheard.textContent =
      "The kernel has not heard this click, so it is not saved or counted yet. " +
      "If no cell is running, run this one and click again.";
    const timer = setTimeout(() => reply.append(unheard), 3000);
    const heard = () => {
      clearTimeout(timer);
      unheard.remove();
    };
    const detail = { ...question.dataset, index, heard };
    document.dispatchEvent(new CustomEvent("ibteach-click", { detail }));
  });

  // The kernel answers a click by writing the question afresh, which must not cost the focus.
  let focused;
  document.addEventListener("focusin", (event) => (focused = option(event)));
  document.addEventListener("ibteach-written", () => {
    if (!focused || focused.isConnected) return;
    const { key } = focused.closest(".ibteach-question").dataset;
    const index = [...focused.parentElement.children].indexOf(focused);
    document.querySelectorAll(`[data-key="${key}"] .ibteach-option`)[index]?.focus({ preventScroll: true });
  });

  // Jupyter and slide shows have their own uses for the two keys that press a button.
  const keep = (event) => {
    const plain = !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey);
    if (plain && [" ", "Enter"].includes(event.key) && option(event)) event.stopPropagation();
  };
  window.addEventListener("keydown", keep, true);
}
document.dispatchEvent(new Event("ibteach-written"));
