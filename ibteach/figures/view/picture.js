const PHONE = 560; // CSS pixels; a narrower picture stacks its panels
const STACK = 480; // the width of a stack at most, in the drawing's pixels
const ENLARGED = 1.2; // a narrow panel may grow by this much to fill it

/** A part is a picture, and the runs of its blocks (figures/frames.py), or none if it is whole. */
async function decode([picture, runs]) {
  if (picture instanceof Blob) return [await createImageBitmap(picture), runs];
  await picture.decode().catch(() => {}); // it may be refused for lack of memory, and still be drawn
  return [picture, runs];
}

function lay(canvas, parts, block) {
  const context = canvas.getContext("2d");
  const across = Math.ceil(canvas.width / block);
  for (const [image, runs] of parts) {
    if (!runs) context.drawImage(image, 0, 0);
    const stored = image.width / block;
    const corner = (n, row) => [(n % row) * block, Math.floor(n / row) * block];
    for (let n = 0; n < runs?.length; n += 3) {
      for (let [to, left, from] = runs.slice(n, n + 3); left > 0; ) {
        const count = Math.min(left, across - (to % across), stored - (from % stored));
        const size = [count * block, block];
        context.drawImage(image, ...corner(from, stored), ...size, ...corner(to, across), ...size);
        [to, left, from] = [to + count, left - count, from + count];
      }
    }
    image.close?.();
  }
  return canvas;
}

function blank(canvas) {
  Object.assign(canvas.getContext("2d"), { fillStyle: "white" }).fillRect(0, 0, canvas.width, canvas.height);
  return canvas;
}

const paper = ({ size, scale }) => blank(make("canvas", { width: size[0] * scale, height: size[1] * scale }));

/** The canvas. It is only ever painted over, never cleared, so it cannot flicker. */
class Picture {
  constructor(onArranged) {
    this.onArranged = onArranged;
    this.ready = new Map(); // frames that were decoded beforehand
    this.canvas = make("canvas", { class: "ibteach-picture", role: "img" });
    this.unfiltered = make("div", { class: "ibteach-true" });
    this.stage = make("div", { class: "ibteach-stage" }, this.canvas, this.unfiltered);
    this.element = make("div", { class: "ibteach-screen" }, this.stage);
    this.watcher = new ResizeObserver(() => requestAnimationFrame(() => this.resized()));
    this.watcher.observe(this.element);
  }

  resized() {
    if (!this.layout) return;
    if (this.stacks(this.layout) !== this.stacked) this.draw(this.layout, this.frame);
    this.onArranged();
  }

  stacks({ panels, size }) {
    const room = this.element.clientWidth;
    return room > 0 && room < PHONE && panels.some((panel) => panel[2] < size[0]);
  }

  /** The scale at which frames must be drawn to be sharp here. */
  get scale() {
    const zoom = Math.max(...this.pieces.map((piece) => piece.zoom));
    return zoom * this.stage.clientWidth * devicePixelRatio > 1.15 * this.size[0] ? 2 : 1;
  }

  /** Decide where each piece of the picture goes: as it was drawn, or one under another. */
  arrange(layout) {
    const { size, scale, panels } = (this.layout = layout);
    this.stacked = this.stacks(layout);
    const boxes = this.stacked ? panels : [[0, 0, ...size]];
    const widths = boxes.map((box) => box[2]).filter((each) => each < size[0]);
    const width = this.stacked ? Math.min(Math.max(...widths), STACK) : size[0];
    let height = 0;
    this.pieces = boxes.map((box) => {
      const zoom = Math.min(ENLARGED, width / box[2]);
      const piece = { box, zoom, left: Math.round((width - zoom * box[2]) / 2), top: height };
      height += Math.round(zoom * box[3]);
      return piece;
    });
    this.size = [width, height];
    Object.assign(this.canvas, { width: width * scale, height: height * scale });
    this.sheet = this.stacked ? paper(layout) : this.canvas;
    this.stage.style.setProperty("--width", this.stacked ? 1.3 * width : width);
    this.stage.style.setProperty("--shape", width / height);
    this.stage.classList.toggle("ibteach-stacked", this.stacked);
    this.canvas.setAttribute("aria-label", layout.alt);
    const whole = layout.trueColours.some((box) => box[2] >= size[0]);
    this.trueBoxes = whole ? [[0, 0, 1, 1]] : layout.trueColours.map((box) => this.locate(box));
    this.unfiltered.replaceChildren(...this.trueBoxes.map((box) => place(make("canvas"), box)));
    this.onArranged();
  }

  /** Return where a box of the drawing is shown, in fractions of the stage. */
  locate([x, y, width, height]) {
    const [across, down] = [x + width / 2, y + height / 2];
    const holds = ({ box }) => across <= box[0] + box[2] && down <= box[1] + box[3];
    const { box, zoom, left, top } = this.pieces.find(holds) ?? this.pieces[0];
    const shown = [left + zoom * (x - box[0]), top + zoom * (y - box[1]), zoom * width, zoom * height];
    return shown.map((length, n) => length / this.size[n % 2]);
  }

  decoded(frame) {
    return this.ready.get(frame) ?? Promise.all(frame.parts.map(decode));
  }

  /** Decode these frames now, and forget any others, so that they can be drawn without a wait. */
  prepare(frames) {
    this.ready = new Map(frames.map((frame) => [frame, this.decoded(frame)]));
  }

  /** Draw a frame. Of those that are asked for while one is being decoded, only the last is drawn. */
  async draw(layout, frame, done = this.next?.done) {
    this.next = { layout, frame, done };
    if (this.decoding || !frame) return;
    this.decoding = true;
    try {
      for (let job; job !== this.next; ) {
        job = this.next;
        if (this.base?.layout !== job.layout) {
          const parts = await Promise.all(job.layout.parts.map(decode));
          this.base = { layout: job.layout, canvas: lay(paper(job.layout), parts, job.layout.block) };
        }
        const decoding = this.decoded(job.frame);
        this.ready.delete(job.frame); // painting uses it up
        const parts = await decoding;
        if (job.layout !== this.layout || this.stacks(job.layout) !== this.stacked) {
          this.arrange(job.layout);
        }
        this.frame = job.frame;
        this.paint(parts);
        job.done?.(job.frame);
      }
    } finally {
      this.decoding = false;
    }
  }

  paint(parts) {
    const { block, scale } = this.layout;
    this.sheet.getContext("2d").drawImage(this.base.canvas, 0, 0);
    lay(this.sheet, parts, block);
    if (this.stacked) {
      const stack = blank(this.canvas).getContext("2d");
      stack.imageSmoothingQuality = "high";
      for (const { box, zoom, left, top } of this.pieces) {
        const both = [...box, left, top, zoom * box[2], zoom * box[3]];
        stack.drawImage(this.sheet, ...both.map((length) => length * scale));
      }
    }
    this.trueBoxes.forEach((box, n) => {
      const [x, y, width, height] = box.map((share, k) => Math.round(share * scale * this.size[k % 2]));
      const copy = Object.assign(this.unfiltered.children[n], { width, height });
      copy.getContext("2d").drawImage(this.canvas, -x, -y);
    });
  }
}

