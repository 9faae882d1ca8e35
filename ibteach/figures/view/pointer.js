const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEYS = "Arrow keys move a cross over the picture. Enter clicks there, and Shift drags.";

/** Mouse, finger and keyboard on the picture. A point is two fractions of the stage or of a zone. */
class Pointer {
  constructor(picture, source) {
    Object.assign(this, { picture, source, grabs: [], hovers: [] });
    this.handles = make("div", { class: "ibteach-handles" });
    this.cross = make("div", { class: "ibteach-cross", hidden: "" });
    this.tip = make("div", { class: "ibteach-tip", role: "status", hidden: "" });
    const { stage } = picture;
    stage.append(this.handles, this.cross, this.tip);
    const point = ({ clientX, clientY }) => {
      const { left, top, width, height } = stage.getBoundingClientRect();
      return [(clientX - left) / width, (clientY - top) / height];
    };
    stage.onpointerdown = (event) => {
      this.cross.hidden = true;
      if (event.button || !event.isPrimary) return;
      this.hover(point(event));
      if (this.press(point(event), (zone) => !zone.click)) stage.setPointerCapture(event.pointerId);
    };
    stage.onpointermove = (event) => {
      if (event.isPrimary) this.held ? this.pull(point(event)) : this.hover(point(event));
    };
    stage.onpointerup = stage.onpointercancel = () => {
      this.dragged = Boolean(this.held);
      this.held = null;
    };
    stage.onclick = (event) => {
      if (!this.dragged) this.press(point(event), (zone) => zone.click);
      this.held = null;
    };
    stage.onpointerleave = (event) => event.pointerType === "touch" || this.hover(null);
    stage.onkeydown = (event) => this.key(event);
    stage.onkeyup = (event) => event.key === "Shift" && (this.held = null);
    stage.onblur = () => {
      this.cross.hidden = true;
      this.hover(null);
    };
  }

  /** Follow the picture, which has a new layout or has been stacked. */
  arrange() {
    const { layout, pieces, stage } = this.picture;
    if (pieces === this.pieces) return;
    this.pieces = pieces;
    const zone = (each, index) => ({ ...each, index, box: this.picture.locate(each.box) });
    this.grabs = layout.grabs.map(zone).filter((each) => !each.off);
    this.hovers = layout.hovers.map(zone);
    // A finger's drag would end if the element under it were replaced.
    this.grabs.forEach(({ box, click }, n) => {
      const handle = this.handles.children[n] ?? this.handles.appendChild(make("div"));
      place(handle, box).className = click ? "ibteach-click" : "ibteach-grab";
    });
    [...this.handles.children].slice(this.grabs.length).forEach((handle) => handle.remove());
    const active = { tabindex: 0, role: "application", "aria-label": KEYS };
    for (const [name, value] of Object.entries(active)) {
      if (this.grabs.length + this.hovers.length) stage.setAttribute(name, value);
      else stage.removeAttribute(name);
    }
  }

  within({ box }, point) {
    return point.map((share, n) => (share - box[n]) / box[n + 2]);
  }

  under(zones, point) {
    return zones.findLast((zone) => this.within(zone, point).every((share) => share >= 0 && share <= 1));
  }

  press(point, fits = () => true) {
    const zone = this.under(this.grabs, point);
    if (!zone || !fits(zone)) return false;
    this.held = zone;
    this.source.grab(zone.index, this.within(zone, point), true);
    return true;
  }

  pull(point) {
    this.hover(null);
    if (!this.held.click) this.source.grab(this.held.index, this.within(this.held, point), false);
  }

  hover(point) {
    this.point = point;
    const zone = point && this.under(this.hovers, point);
    if (!zone) return this.say(null);
    const [across, down] = this.within(zone, point);
    if (!zone.rows) return this.source.describe(zone.index, [across, down]);
    const pick = (labels, share) => Math.min(Math.floor(share * labels.length), labels.length - 1);
    const [i, j] = [pick(zone.rows, down), pick(zone.columns, across)];
    const value = this.picture.frame?.entries[zone.index]?.split(" ")[i * zone.columns.length + j];
    const labels = `${zone.rows[i]}\n${zone.columns[j]}`;
    if (value) return this.say(`${labels}\n${zone.name} = ${value}`);
    if (!this.tip.textContent.startsWith(`${labels}\n`)) this.say(labels);
    this.source.describe(zone.index, [across, down]);
  }

  say(text) {
    const { tip, point } = this;
    tip.hidden = !(text && point && this.under(this.hovers, point));
    tip.textContent = tip.hidden ? "" : text;
    if (tip.hidden) return;
    const { clientWidth: width, clientHeight: height } = this.picture.stage;
    const above = point[1] * height - tip.offsetHeight - 14;
    tip.style.left = `${clamp(point[0] * width + 12, 0, width - tip.offsetWidth)}px`;
    tip.style.top = `${above < 0 ? point[1] * height + 18 : above}px`;
  }

  key(event) {
    const arrow = ARROWS[event.key];
    if (event.key === "Escape") return this.picture.stage.onblur();
    const clicks = (event.key === "Enter" || event.key === " ") && !event.shiftKey;
    if (!(arrow || clicks) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    const zones = [...this.grabs, ...this.hovers];
    const [{ box, rows, columns }] = zones;
    const middle = (labels) => (labels ? (Math.floor(labels.length / 2) + 0.5) / labels.length : 0.5);
    this.mark ??= [box[0] + box[2] * middle(columns), box[1] + box[3] * middle(rows)];
    if (arrow) {
      const zone = this.under(zones, this.mark) ?? { box };
      const steps = [zone.columns?.length ?? 40, zone.rows?.length ?? 40];
      if (event.shiftKey && !this.held) this.press(this.mark);
      this.mark = this.mark.map((share, n) => clamp(share + (arrow[n] * zone.box[n + 2]) / steps[n], 0, 1));
    } else this.press(this.mark);
    if (!event.shiftKey) this.held = null;
    this.held ? this.pull(this.mark) : this.hover(this.mark);
    place(this.cross, this.mark.concat(0, 0)).hidden = false;
  }
}

