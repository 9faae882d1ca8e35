/** The source of an exported page: every frame is here, and the other controls choose the reel. */
class Flipbook {
  static async mount(element) {
    const data = JSON.parse(element.querySelector("script").textContent);
    const zipped = new Blob([Uint8Array.from(atob(data.book), (letter) => letter.charCodeAt())]);
    const book = await new Response(zipped.stream().pipeThrough(new DecompressionStream("gzip"))).json();
    const sheets = data.sheets.map((src) => make("img", { src }));
    for (const { parts } of [...book.layouts, ...book.reels.flatMap(({ frames }) => frames)]) {
      for (const part of parts) part[0] = sheets[part[0]];
    }
    return new Flipbook(element, book);
  }

  constructor(element, book) {
    Object.assign(this, { controls: [], tables: [], moves: [] }, book);
    this.inputs = this.controls.map((control, n) => this.input(control, n));
    const row = make("div", { class: "ibteach-controls" }, ...this.inputs.map(({ label }) => label));
    element.replaceChildren(...(this.inputs.length ? [row] : []));
    this.view = new View(element, this, book.interval);
    if (book.note) element.append(make("small", {}, book.note));
    this.view.picture.arrange(this.layouts[0]);
    this.open(this.reels[0], book.start);
  }

  /** Return a slider, menu or checkbox over the notches that are held. */
  input({ name, kind, notches, labels }, n) {
    const options = labels.map((words, value) => make("option", { value }, words));
    const range = { type: "range", min: 0, max: notches.length - 1 };
    const field =
      kind === "menu" ? make("select", {}, ...options) : make("input", kind === "slider" ? range : { type: kind });
    field.setAttribute("aria-label", name);
    const readout = make("span", { class: "ibteach-value" });
    const parts = { menu: [name, field], slider: [name, field, readout], checkbox: [field, name] }[kind];
    field.oninput = () => this.choose([[n, notches[kind === "checkbox" ? +field.checked : field.value]]]);
    const show = (notch) => {
      const index = notches.indexOf(notch);
      Object.assign(field, kind === "checkbox" ? { checked: index > 0 } : { value: index });
      if (kind === "slider") field.setAttribute("aria-valuetext", (readout.textContent = labels[index]));
    };
    return { label: make("label", { class: `ibteach-control ibteach-${kind}-control` }, ...parts), show };
  }

  /** Go to the held frame nearest to these pairs of a control and a notch; -1 is the main slider. */
  choose(wanted) {
    const asked = new Map(wanted);
    const cost = ({ notches }) =>
      notches.reduce((sum, notch, n) => {
        const miss = Math.abs(notch - (asked.get(n) ?? this.reel.notches[n]));
        return sum + ((asked.has(n) ? 1e6 : 1) * miss) / this.controls[n].notches.at(-1);
      }, 0);
    const reel = least(this.reels, cost);
    const end = ({ frames }) => frames.at(-1).notch;
    if (asked.has(-1)) this.share = asked.get(-1) / (end(reel) || 1);
    this.share ??= this.reel.frames[this.view.at].notch / (end(this.reel) || 1);
    this.open(reel, this.share * end(reel));
  }

  open(reel, notch) {
    const { view } = this;
    const { frames, name } = (this.reel = reel);
    reel.notches.forEach((each, n) => this.inputs[n].show(each));
    view.layout = this.layouts[reel.layout];
    view.held = new Map(frames.entries());
    view.bar.fit({ name, count: frames.length, labels: frames.map(({ readout }) => readout) });
    view.stand(least(frames.keys(), (n) => Math.abs(frames[n].notch - notch)));
  }

  /** A frame's table says what a press does in each square of a grid. A drag keeps to its controls. */
  grab(index, point, first) {
    const table = this.tables[this.reel.frames[this.view.at].tables[index]];
    if (first) this.pressed = { table };
    const side = Math.sqrt(this.pressed.table.length);
    const [column, row] = point.map((share) => clamp(Math.floor(share * side), 0, side - 1));
    const moves = [this.pressed.table, ...this.tables].map((each) => this.moves[each[row * side + column]]);
    const moved = (move) => move.map(([control]) => control).join();
    this.pressed.controls ||= moved(moves[0]);
    const move = moves[0].length && moves.find((each) => moved(each) === this.pressed.controls);
    if (!move) return;
    this.view.play(false);
    this.choose(move);
  }

  moved() {
    this.share = undefined;
  }
  played() {}
  resized() {}
  describe() {}
}

document.querySelectorAll(".ibteach-flipbook").forEach(Flipbook.mount);
