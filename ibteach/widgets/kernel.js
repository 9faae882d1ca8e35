const MEMORY = 30e6; // bytes of frames that one view may hold
const REACH = { seen: 300, unseen: 40 }; // frames to hold on either side of the slider
const LANDMARKS = 128; // frames spread along a long track, so that any place on it has one near
const CALM = 250; // milliseconds without filling after a drag, whose next move must not wait
const REST = 400; // milliseconds without a move, after which the reader has come to rest

// All views of the page fill in turn, with one small request at a time. So a cell that the reader
// runs waits for one request at most, and the kernel needs neither a thread nor a timer.
const turns = (globalThis[Symbol.for("ibteach.turns")] ??= { sources: new Set(), free: 0 });

function fill(wait) {
  clearTimeout(turns.timer);
  if (wait !== undefined) turns.free = Math.max(performance.now() + wait, turns.calm ?? 0);
  const left = turns.free - performance.now();
  if (left > 0) return void (turns.timer = setTimeout(fill, left));
  const sources = [...turns.sources].sort((a, b) => b.seen - a.seen || b.touched - a.touched);
  if (sources.some((source) => source.fill())) fill(2000); // a busy kernel may not stop another's
}

function calm() {
  turns.calm = performance.now() + CALM;
  turns.free = Math.max(turns.free, turns.calm);
}

/** Return a frame as the view holds it. The copy lets go of the message that the patch came in. */
function framed({ caption, entries, runs }, patch) {
  const picture = new Blob(runs.length ? [patch] : []);
  const bytes = picture.size + 8 * runs.length + 2 * `${caption}${entries}`.length + 300;
  return { caption, entries, bytes, parts: runs.length ? [[picture, runs]] : [] };
}

/** The source of a live view. widgets/view.py is the other end, and describes the messages. */
class Kernel {
  constructor(model, element) {
    Object.assign(this, { model, id: Math.random(), seen: false, touched: 0, delay: 0 });
    this.news = {}; // what the reader has done that the kernel has not been told
    this.asked = {}; // the request on its way in each lane, "now" and "fill"
    this.patience = 10_000;
    this.failed = new Set();
    this.view = new View(element, this, model.get("interval"));
    this.waiting = make("div", { class: "ibteach-waiting", hidden: "" });
    this.waiting.append("Waiting for the kernel. If it has stopped, run the cell again.");
    this.view.picture.stage.append(this.waiting);
    this.watcher = new IntersectionObserver((entries) => {
      this.seen = entries.at(-1).isIntersecting;
      fill();
    });
    this.watcher.observe(this.view.picture.element);
    model.on("change:state", () => this.follow());
    model.on("change:playing", () => this.view.play(model.get("playing")));
    model.on("change:speed", () => this.followSpeed());
    model.on("msg:custom", (reply, patches) => this.receive(reply, patches));
    element.addEventListener("focusout", () => this.tell()); // before another control or a cell acts
    turns.sources.add(this);
    this.followSpeed();
    this.follow();
    this.view.picture.arrange(this.view.layout);
    this.view.play(model.get("playing"));
  }

  followSpeed() {
    if (this.view.interval) this.view.bar.speed.value = this.model.get("speed");
  }

  /** Take in what the kernel has drawn of its own accord, or for a control or a drag. */
  follow() {
    const { view, model } = this;
    const [before, state] = [this.state, model.get("state")];
    this.state = state;
    if (state.edition !== before?.edition) {
      const drawing = model.get("drawing");
      if (drawing !== this.drawing) view.layout = { ...drawing, parts: [[new Blob([drawing.picture])]] };
      this.drawing = drawing;
      view.bar.fit(model.get("track"));
      view.held = new Map();
      this.failed.clear();
      calm();
    }
    const jumped = state.jumps !== before?.jumps || (state.by && state.by !== this.id);
    if (jumped) delete this.news.at;
    const frame = state.frame && framed(state.frame, state.frame.picture);
    if (frame && !state.between) view.held.set(state.at, frame);
    this.between = state.between && frame && (jumped || view.at === state.at);
    if (this.between) {
      view.bar.show((view.at = state.at), state.between);
      view.show(frame, state.at);
    } else view.stand(jumped ? state.at : view.at);
    this.tell();
  }

  receive({ to, lane, edition, frames, failed, tip, seconds }, patches) {
    if (edition === this.state.edition) {
      frames.forEach((frame, n) => this.view.held.set(frame.at, framed(frame, patches[n])));
      failed.forEach((at) => this.failed.add(at));
      this.plan();
      if (!this.between) this.view.refresh();
    }
    if (to !== this.id) return;
    const asked = this.asked[lane];
    clearTimeout(asked?.timer);
    this.asked[lane] = null;
    if (asked) this.delay = (performance.now() - asked.time) / 1000 - seconds;
    if (tip !== undefined && !this.news.hover) this.view.pointer.say(tip);
    if (lane === "fill") fill(0);
    this.tell();
  }

  ask(lane, request) {
    const timer = setTimeout(() => {
      this.asked[lane] = null; // the kernel is busy, or the request was lost with the connection
      this.patience *= 2;
      if ("at" in request) this.news.at = this.view.at;
      this.tell();
    }, this.patience);
    this.asked[lane] = { timer, time: performance.now(), grab: request.grab };
    this.model.send({ ...request, lane, from: this.id, jumps: this.state.jumps });
  }

  /** Send the newest of what the reader has done, once the kernel has answered the last. */
  tell() {
    const { view, state } = this;
    const lacking = !(view.held.has(view.at) || this.between || this.failed.has(view.at));
    if (!this.asked.now && (Object.keys(this.news).length || (lacking && !state.halted))) {
      this.ask("now", { ...this.news, want: lacking ? [view.at] : [] });
      this.news = {};
    }
    clearTimeout(this.late);
    const { now } = this.asked;
    const overdue = now && (lacking || now.grab) ? now.time + 1000 - performance.now() : undefined;
    this.waiting.hidden = !(overdue <= 0);
    if (overdue > 0) this.late = setTimeout(() => (this.waiting.hidden = false), overdue);
    fill();
  }

  /** Yield the frames worth holding, the most wanted first. */
  *wishes() {
    const { at, bar, playing } = this.view;
    yield at;
    for (let n = 1; n <= REACH[this.seen ? "seen" : "unseen"]; n++) {
      yield* playing ? [at + n * this.view.pace.stride] : [at + n, at - n];
      if (n === 10) yield* [0, bar.last];
      if (n > 10 && n < 10 + LANDMARKS && bar.last > LONG) {
        const parts = 2 ** Math.floor(Math.log2(n - 10)); // the middle, the quarters, the eighths
        yield bar.frameAt((n - 10 - parts + 0.5) / parts);
      }
    }
  }

  /** Drop the farthest frames while memory is short; return those that are wanted and would fit. */
  plan() {
    const { held, at, bar, element } = this.view;
    let total = [...held.values()].reduce((sum, frame) => sum + frame.bytes, 0);
    const usual = total / (held.size || 1);
    const kept = new Set();
    let room = 0.9 * MEMORY;
    for (const n of this.wishes()) {
      if (n < 0 || n > bar.last || kept.has(n) || this.failed.has(n)) continue;
      room -= held.has(n) ? held.get(n).bytes : usual;
      if (room < 0 && kept.size) break;
      kept.add(n);
    }
    if (total > MEMORY) {
      const spare = [...held.keys()].filter((n) => !kept.has(n));
      for (const n of spare.sort((a, b) => Math.abs(b - at) - Math.abs(a - at))) {
        if (total <= MEMORY) break;
        total -= held.get(n).bytes;
        held.delete(n);
      }
    }
    const wanted = [...kept].filter((n) => !held.has(n));
    Object.assign(element.dataset, { held: held.size, bytes: total, wanted: wanted.length });
    return wanted;
  }

  fill() {
    if (this.asked.fill || this.state.halted) return false;
    const want = this.plan().slice(0, 24);
    // Over a slow network, longer turns keep the kernel from idling between them.
    if (want.length) this.ask("fill", { want, seconds: clamp(this.delay, 0.06, 0.15) });
    return want.length > 0;
  }

  moved() {
    Object.assign(this, { touched: performance.now(), between: false }).news.at = this.view.at;
    clearTimeout(this.soon);
    // The kernel's answer would hold up the next picture, so it hears when the reader rests.
    const { held, at, playing } = this.view;
    if (held.has(at)) this.soon = setTimeout(() => this.tell(), playing ? 20 : REST);
    else this.tell();
  }

  played() {
    this.model.set("playing", this.view.playing);
    this.model.set("speed", Number(this.view.bar.speed.value));
    this.model.save_changes();
  }

  resized() {
    const { scale } = this.view.picture;
    if (scale <= Math.max(this.model.get("drawing").scale, this.scale ?? 1)) return;
    this.news.scale = this.scale = scale;
    this.tell();
  }

  grab(index, point, first) {
    this.view.play(false);
    this.touched = performance.now();
    calm();
    const strokes = (this.news.grab ??= []);
    if (first || !strokes.length) strokes.push({ index, first, points: [] });
    strokes.at(-1).points.push(point);
    this.tell();
  }

  describe(index, point) {
    this.news.hover = { index, point };
    this.tell();
  }

  close() {
    turns.sources.delete(this);
    this.watcher.disconnect();
    this.view.close();
    [this.late, this.soon, this.asked.now?.timer, this.asked.fill?.timer].forEach(clearTimeout);
    if (this.asked.fill) fill(0);
  }
}

export default {
  render({ model, el }) {
    // A model opens empty, and on a slow machine its view can be made before its picture comes.
    let source;
    const start = () => {
      const whole = model.get("drawing").size && model.get("track").count && "at" in model.get("state");
      if (whole) source ??= new Kernel(model, el);
    };
    for (const part of ["drawing", "track", "state"]) model.on(`change:${part}`, start);
    start();
    return () => source?.close();
  },
};
