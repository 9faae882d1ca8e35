const QUICKEST = 30; // milliseconds between frames; a faster Play skips some

/**
 * A bar, a picture and a caption, over frames that are held here. The `source` supplies them, and
 * hears of the reader through moved(), played(), resized(), grab() and describe().
 */
class View {
  constructor(element, source, interval) {
    Object.assign(this, { element, source, interval, at: 0, playing: false, held: new Map() });
    this.bar = new Bar(this, Boolean(interval));
    this.picture = new Picture(() => {
      this.pointer.arrange();
      source.resized();
    });
    this.pointer = new Pointer(this.picture, source);
    this.caption = make("div", { class: "ibteach-caption" });
    element.classList.add("ibteach-view");
    element.append(this.bar.element, this.picture.element, this.caption);
    // Jupyter and slide shows have their own uses for these keys.
    element.addEventListener("keydown", (event) => {
      const plain = !(event.shiftKey || event.ctrlKey || event.metaKey || event.altKey);
      if (plain && /^(Arrow|Page|Home|End|Enter| )/.test(event.key)) event.stopPropagation();
    });
  }

  /** Move the slider, as the reader does. */
  go(at) {
    this.stand(at);
    this.source.moved();
  }

  stand(at) {
    this.at = clamp(at, 0, this.bar.last);
    this.bar.show(this.at);
    this.refresh();
  }

  /** Show the frame under the slider, or until it comes the nearest that is held. */
  refresh() {
    const distance = (at) => Math.abs(at - this.at) - 0.5 * (this.held.get(at) === this.shown);
    const at = this.held.has(this.at) ? this.at : least(this.held.keys(), distance);
    if (at !== undefined) this.show(this.held.get(at), at);
  }

  show(frame, at) {
    if (frame === this.shown) return;
    this.shown = frame;
    this.picture.draw(this.layout, frame, () => {
      this.caption.textContent = frame.caption;
      this.element.dataset.shown = at;
      if (this.pointer.point) this.pointer.hover(this.pointer.point);
      const neighbours = () => [at + 1, at - 1].map((n) => this.held.get(n)).filter(Boolean);
      clearTimeout(this.preparing);
      this.preparing = setTimeout(() => this.picture.prepare(neighbours()), QUICKEST);
    });
  }

  /** The frames that Play advances at each tick, and the milliseconds between ticks. */
  get pace() {
    const period = this.interval / this.bar.speed.value;
    const stride = Math.ceil(QUICKEST / period);
    return { stride, period: stride * period };
  }

  play(on) {
    if (on === this.playing || !this.interval) return;
    this.playing = on;
    this.bar.play.textContent = on ? "Pause" : "Play";
    clearTimeout(this.timer);
    const tick = (at) => {
      this.go(at);
      if (this.at === this.bar.last) return this.play(false);
      this.timer = setTimeout(() => tick(this.at + this.pace.stride), this.pace.period);
    };
    this.source.played();
    if (on) tick(this.at === this.bar.last ? 0 : this.at + 1);
  }

  close() {
    clearTimeout(this.timer);
    this.picture.watcher.disconnect();
  }
}

