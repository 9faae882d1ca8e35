// Answers a question by a click, in a running notebook, a saved one and an exported page alike.
// Every question brings a copy of this script; the first to run serves them all.
if (!document.documentElement.classList.contains("ibteach-scripted")) {
  document.documentElement.classList.add("ibteach-scripted");
  const option = (event) => event.target.closest?.(".ibteach-question .ibteach-option");

  document.addEventListener("click", (event) => {
    const button = option(event);
    if (!button || button.getAttribute("aria-disabled")) return;
    const question = button.closest(".ibteach-question");
    const buttons = [...question.querySelectorAll(".ibteach-option")];
    const replies = question.querySelectorAll(".ibteach-reply");
    const answer = question.querySelector(".ibteach-answer");
    const index = buttons.indexOf(button);
    buttons.forEach((other, n) => {
      other.setAttribute("aria-pressed", n === index);
      replies[n].hidden = n !== index;
      if (answer) other.setAttribute("aria-disabled", true); // a prediction is made once
    });
    question.classList.remove("ibteach-unanswered");
    if (answer) answer.open = true;

    const unheard = question.querySelector(".ibteach-unheard");
    if (!unheard) return;
    const timer = setTimeout(() => (unheard.hidden = false), 3000);
    const heard = () => {
      clearTimeout(timer);
      unheard.hidden = true;
    };
    const detail = { ...question.dataset, index, heard };
    document.dispatchEvent(new CustomEvent("ibteach-click", { detail }));
  });

  // Jupyter and slide shows have their own uses for the two keys that press a button.
  const keep = (event) => {
    const plain = !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey);
    if (plain && [" ", "Enter"].includes(event.key) && option(event)) event.stopPropagation();
  };
  window.addEventListener("keydown", keep, true);
}
