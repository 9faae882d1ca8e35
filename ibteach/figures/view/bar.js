const SPEEDS = { "½×": 0.5, "1×": 1, "2×": 2, "4×": 4, "8×": 8, "32×": 32 };
const LONG = 200; // a run with more frames gets a logarithmic track, to keep its first steps apart
const TRACK = 1000; // the places on such a track
const EVEN = 10; // the frames for which it is nearly even

/** The main slider, with the buttons that play it. */
class Bar {
  constructor(view, playable) {
    this.name = make("span");
    this.range = make("input", { type: "range", class: "ibteach-slider", min: 0 });
    this.readout = make("input", { type: "text", class: "ibteach-readout", spellcheck: false });
    const slider = make("label", { class: "ibteach-control" }, this.name, this.range);
    this.element = make("div", { class: "ibteach-bar" }, make("div", {}, slider, this.readout));
    const go = (frame) => {
      view.play(false);
      view.go(frame);
    };
    this.range.oninput = () => {
      this.sliding = true;
      go(this.long ? this.frameAt(this.range.value / TRACK) : this.range.valueAsNumber);
      this.sliding = false;
    };
    this.range.onkeydown = (event) => {
      const page = Math.ceil(this.last / 10);
      const by = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: page, PageDown: -page };
      const step = { ...by, Home: -Infinity, End: Infinity }[event.key];
      if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      go(view.at + step);
    };
    this.readout.oninput = () => (this.typing = true);
    this.readout.onblur = () => (this.typing = false);
    this.readout.onchange = () => {
      this.typing = false;
      go(this.find(this.readout.value) ?? view.at);
    };
    this.readout.onfocus = () => view.play(false);
    if (!playable) return;

    const button = (words, onclick) => Object.assign(make("button", { type: "button" }, words), { onclick });
    this.play = button("Play", () => view.play(!view.playing));
    this.play.className = "ibteach-play";
    const options = Object.entries(SPEEDS).map(([words, value]) => make("option", { value }, words));
    this.speed = make("select", { "aria-label": "speed" }, ...options);
    this.speed.value = 1;
    this.speed.onchange = () => view.source.played();
    const back = button("Back", () => go(view.at - 1));
    const forward = button("Forward", () => go(view.at + 1));
    this.element.prepend(make("span", {}, this.play, button("Stop", () => go(0)), back, forward, this.speed));
  }

  /** `labels` is null if each frame's label is its number. */
  fit({ name, count, labels, early, disabled }) {
    Object.assign(this, { labels, last: count - 1, long: Boolean(early) && count > LONG });
    this.name.textContent = name;
    this.range.max = this.long ? TRACK : this.last;
    this.range.disabled = this.readout.disabled = Boolean(disabled);
    this.range.setAttribute("aria-label", name || "frame");
    this.readout.setAttribute("aria-label", `go to ${name || "frame"}`);
    const letters = (labels ?? [`${this.last}`]).reduce((most, { length }) => Math.max(most, length), 3);
    this.readout.style.width = `${letters + 1.5}ch`;
  }

  /** Return the frame at this fraction of the track. */
  frameAt(share) {
    return Math.round(this.long ? EVEN * Math.expm1(share * Math.log1p(this.last / EVEN)) : share * this.last);
  }

  show(at, label = this.labels?.[at] ?? `${at}`) {
    const share = Math.log1p(at / EVEN) / Math.log1p(this.last / EVEN);
    if (!this.sliding) this.range.value = this.long ? TRACK * share : at;
    this.range.setAttribute("aria-valuetext", label);
    if (!this.typing) this.readout.value = label; // news from the kernel must not erase it
  }

  /** Return the frame whose label is this text, or else the nearest number to it. */
  find(text) {
    const number = (words) => parseFloat(words.replace("−", "-").replace(",", "."));
    if (!this.labels) return Number.isNaN(number(text)) ? undefined : Math.round(number(text));
    if (this.labels.includes(text.trim())) return this.labels.indexOf(text.trim());
    return least(this.labels.keys(), (n) => Math.abs(number(this.labels[n]) - number(text)));
  }
}

