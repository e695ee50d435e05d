// The Layout page's plan. The markup comes from models/drawing, which escapes every text and attribute.
const KEY_PAUSE_MS = 350;
const FEW_MOVES = 3;
const FINGER_PX = 24;

export default function ({ data, parentElement, setTriggerValue }) {
  const holder = parentElement.querySelector(".picture");
  const bench = (holder.bench ??= new Bench(holder));
  bench.send = (edit) => setTriggerValue("edit", edit);
  bench.viewer.take(data.viewer, setTriggerValue);
  bench.take(data);
}

class Bench {
  // `chosen` names a handle.
  constructor(holder) {
    Object.assign(this, { holder, mode: null, chosen: null, buttons: {} });
    holder.classList.add("bench");
    const controls = make("div", holder, { className: "controls" });
    const button = (name, onclick) => (this.buttons[name] = make("button", controls, { onclick }));
    for (const mode of ["before", "after", "both"]) button(mode, () => ((this.mode = mode), this.draw()));
    this.caption = make("span", controls);
    for (const action of ["turn", "lock"]) button(action, () => this.act(action));
    this.plan = make("div", holder, { className: "plan" });
    this.chip = make("output", holder, { hidden: true });
    this.viewer = new Viewer(this.plan, { grab: (event) => this.grab(event) });
    this.plan.ondblclick = (event) => this.chosen && !event.target.closest("button") && this.act("turn");
    this.plan.addEventListener("keydown", (event) => this.key(event), true);
    this.plan.addEventListener("focusin", ({ target }) => this.handleAt(target) && this.choose(this.handleAt(target)));
  }

  // Redrawing in the middle of a drag would end it.
  take(data) {
    this.waiting = this.drag ? data : null;
    if (this.drag) return;
    const isSame = this.data?.before === data.before && this.data?.after === data.after && !this.isStale;
    this.data = data;
    if (!isSame) this.draw();
  }

  draw() {
    const { data, buttons } = this;
    const hadFocus = this.svg?.contains(this.holder.getRootNode().activeElement);
    this.viewer.show(this.mode === "before" ? data.before : data.after);
    ({ svg: this.svg, world: this.world } = this.viewer);
    this.isStale = false;
    // How far each handle has been shifted on this picture, so that a second move goes on from the first.
    this.shifts = {};
    const { moves } = this.svg.dataset;
    const mode = this.mode ?? (moves > 0 && moves <= FEW_MOVES ? "both" : "after");
    this.holder.classList.toggle("contest", data.isContest);
    this.holder.classList.toggle("both", mode === "both");
    this.plan.classList.toggle("movable", mode !== "before");
    for (const [name, button] of Object.entries(buttons)) button.textContent = data.labels[name];
    for (const name of ["before", "after", "both"]) buttons[name].ariaPressed = name === mode;
    this.world.querySelectorAll("[data-unit], [data-bund]").forEach((one) => {
      if (this.handleAt(one) === `bund ${one.dataset.bund}` || one.dataset.unit) one.tabIndex = 0;
    });
    this.choose(this.chosen);
    if (hadFocus) this.parts(this.chosen)[0]?.focus({ preventScroll: true });
  }

  handleAt(target) {
    const { unit, bund, members } = target.closest?.("[data-unit], [data-bund]")?.dataset ?? {};
    return unit ? `unit ${unit}` : members ? `bund ${bund}` : null;
  }

  // On a phone a building is a few pixels wide, and a finger is not.
  handleNear({ pointerType, clientX, clientY }) {
    if (pointerType !== "touch" || !this.data.isContest) return null;
    const gaps = [...this.world.querySelectorAll("[data-unit]")].map((unit) => {
      const { x, y, width, height } = unit.getBoundingClientRect();
      return { unit, gap: Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY) };
    });
    const [nearest] = gaps.sort((a, b) => a.gap - b.gap);
    return nearest?.gap < FINGER_PX ? this.handleAt(nearest.unit) : null;
  }

  // What moves with a handle, itself first.
  parts(name) {
    const [kind, at] = name?.split(" ") ?? [];
    const own = this.world.querySelector(`[data-${kind}="${at}"]`);
    if (!own) return [];
    const others = kind === "bund" ? own.dataset.members.split(" ").map((unit) => `[data-unit="${unit}"]`) : [`[data-of="${at}"]`, `[data-bund="${at}"]:not([data-members])`];
    return [own, ...this.world.querySelectorAll(others.join())];
  }

  choose(name) {
    const parts = this.parts(name);
    const { labels } = this.data;
    this.chosen = parts.length ? name : null;
    this.world.querySelectorAll(".chosen").forEach((one) => one.classList.remove("chosen"));
    parts.forEach((one) => one.classList.add("chosen"));
    this.caption.textContent = this.mode === "before" ? labels.figures : (parts[0]?.querySelector("title").textContent ?? labels.hint);
    const isLocked = this.svg.dataset.locked.split(" ").includes(name?.split(" ")[1]);
    this.buttons.lock.textContent = isLocked ? labels.unlock : labels.lock;
    this.buttons.turn.hidden = !this.chosen || this.mode === "before";
    this.buttons.lock.hidden = this.buttons.turn.hidden || this.data.isContest;
  }

  act(action, more = {}) {
    if (this.mode === "before") return;
    const [kind, at] = this.chosen.split(" ");
    this.send({ unit: Number(at), with_bund: kind === "bund", action, ...more });
  }

  // What the pointer does with the handle under it. With none, the viewer pans.
  grab(event) {
    this.choose(this.handleAt(event.target) ?? this.handleNear(event));
    if (!this.chosen || this.mode === "before") return null;
    const earlier = this.shifts[this.chosen] ?? [0, 0];
    const from = this.viewer.metresAt(event).map((at, axis) => at - earlier[axis]);
    this.drag = { shift: [0, 0] };
    return {
      move: (to) => this.drag && this.show(this.viewer.metresAt(to).map((at, axis) => at - from[axis]), to),
      drop: () => this.drop(),
    };
  }

  key(event) {
    const action = { r: "turn", l: "lock" }[event.key.toLowerCase()];
    if (event.ctrlKey || event.metaKey || !this.chosen || this.mode === "before" || !(action || event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    if (action) return this.act(action);
    this.drag ??= { shift: this.shifts[this.chosen] ?? [0, 0] };
    const step = (event.shiftKey ? 20 : 4) / this.viewer.view.scale;
    const { right, bottom } = event.target.getBoundingClientRect();
    this.show(this.drag.shift.map((by, axis) => by + step * ARROWS[event.key][axis]), { clientX: right, clientY: bottom });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.drop(), KEY_PAUSE_MS);
  }

  show(shift, pointer) {
    if (!this.isStale && Math.hypot(...shift) * this.viewer.view.scale < 2) return;
    this.drag.shift = this.shifts[this.chosen] = shift;
    this.isStale = true;
    this.holder.classList.add("moving");
    const [x, y] = [shift[0] * this.viewer.frame.scale, -shift[1] * this.viewer.frame.scale];
    this.parts(this.chosen).forEach((one) => one.setAttribute("transform", `translate(${x} ${y})`));
    const { guide } = this.data;
    const handle = guide?.handles[this.chosen];
    if (handle) this.tell(guide, estimate(guide, handle, shift), breachesOf(guide, handle, shift), pointer);
  }

  tell(guide, figures, breaches, pointer) {
    const { chip, data } = this;
    const lines = guide.figures.map(([at, name, isMoney]) => {
      const [old, now] = [guide.now[at], figures[at]];
      const change = old > 0 && now < 100 * old ? ` (${now < old ? "−" : "+"}${this.number(Math.abs(Math.round(100 * (now / old - 1))))} %)` : "";
      return `${name}: ${isMoney ? this.money(now) : this.frequency(now)}${change}`;
    });
    chip.textContent = [data.labels.estimate, ...lines].join("\n");
    this.world.querySelectorAll(".breached").forEach((one) => one.classList.remove("breached"));
    for (const { other } of breaches) {
      const bund = guide.bunds[other - guide.units];
      const zone = other - guide.units - guide.bunds.length;
      const shape = other < 0 ? "[data-fence]" : other < guide.units ? `[data-unit="${other}"]` : zone < 0 ? `[data-bund="${bund}"]` : `[data-zone="${zone}"]`;
      [this.world.querySelector(shape), this.parts(this.chosen)[0]].forEach((one) => one?.classList.add("breached"));
    }
    for (const { other, gap, needed } of breaches.slice(0, 2)) {
      const values = { name: guide.names[other] ?? data.labels.fence, gap: this.number(gap), needed: this.number(needed) };
      make("b", chip, { textContent: data.labels[gap < 0 ? "meets" : "near"].replace(/{(\w+)}/g, (_, name) => values[name]) });
    }
    chip.hidden = false;
    const room = this.holder.getBoundingClientRect();
    const beside = (at, length, most) => (at + 24 + length > most ? Math.max(at - 24 - length, 0) : at + 24);
    chip.style.left = `${beside(pointer.clientX - room.left, chip.offsetWidth, room.width)}px`;
    chip.style.top = `${beside(pointer.clientY - room.top, chip.offsetHeight, room.height)}px`;
  }

  // The place is sent, not the shift, because a search may have moved the unit since it was drawn.
  drop() {
    const shift = this.drag?.shift ?? [0, 0];
    this.drag = null;
    this.chip.hidden = true;
    this.holder.classList.remove("moving");
    if (!Math.hypot(...shift)) return this.waiting && this.take(this.waiting);
    const unit = this.world.querySelector(`[data-unit="${this.chosen.split(" ")[1]}"]`);
    const [east, north] = unit.dataset.place.split(" ").map(Number);
    this.act("move", { x_m: east + shift[0], y_m: north + shift[1] });
  }

  number(value) {
    return this.viewer.number(value);
  }

  money(usd) {
    const [scale, suffix] = [[1e6, " M"], [1e3, " k"]].find(([least]) => usd >= least) ?? [1, ""];
    return `USD ${this.number(usd / scale)}${suffix}`;
  }

  frequency(perYear) {
    if (perYear < 1e-9) return this.data.guide.negligible;
    const [digits, power] = perYear.toExponential(1).split("e").map(Number);
    const raised = [...String(-power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("");
    return perYear < 1e-3 ? `${this.number(digits)} × 10⁻${raised}` : this.number(Number(perYear.toPrecision(2)));
  }
}
