// Shows one SVG. The markup comes from models/drawing, which escapes every text and attribute.
const KEY_PAUSE_MS = 350;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export default function ({ data, parentElement, setTriggerValue }) {
  const holder = parentElement.querySelector(".picture");
  holder.send = (edit) => setTriggerValue("edit", edit);
  // Redrawing in the middle of a drag would end it.
  if (holder.moving || holder.markup === data.svg) return;
  const focused = parentElement.activeElement?.dataset?.unit;
  holder.innerHTML = holder.markup = data.svg;
  holder.classList.toggle("wide", data.wide);
  holder.classList.toggle("movable", data.movable);
  const svg = holder.firstElementChild;
  svg.style.maxHeight = data.wide ? `${svg.viewBox.baseVal.height * 1.15}px` : `max(${data.tallest}vh, 320px)`;
  if (data.movable) {
    svg.querySelectorAll("[data-unit]").forEach((unit) => makeMovable(holder, svg, unit));
    svg.querySelector(`[data-unit="${focused}"]`)?.focus({ preventScroll: true });
  }
}

function makeMovable(holder, svg, unit) {
  const index = Number(unit.dataset.unit);
  let shift = [0, 0];
  let grabbed = null;
  let timer;
  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const show = (x, y) => {
    shift = [x, y];
    unit.setAttribute("transform", `translate(${x} ${y})`);
  };
  // The place is sent, not the shift, because a search may have moved the unit since it was drawn.
  const drop = () => {
    holder.moving = false;
    grabbed = null;
    if (Math.hypot(...shift) < 1) return;
    const scale = Number(svg.dataset.scale);
    const [east, north] = unit.dataset.place.split(" ").map(Number);
    holder.markup = null;
    holder.send({ unit: index, action: "move", x_m: east + shift[0] / scale, y_m: north - shift[1] / scale });
  };

  unit.tabIndex = 0;
  unit.onpointerdown = (event) => {
    const point = pointOf(event);
    grabbed = [point.x - shift[0], point.y - shift[1]];
    holder.moving = true;
    unit.setPointerCapture(event.pointerId);
  };
  unit.onpointermove = (event) => {
    if (grabbed) show(pointOf(event).x - grabbed[0], pointOf(event).y - grabbed[1]);
  };
  unit.onpointerup = unit.onpointercancel = drop;
  unit.ondblclick = () => holder.send({ unit: index, action: "turn" });
  unit.onkeydown = (event) => {
    const action = { r: "turn", l: "lock" }[event.key.toLowerCase()];
    if (event.ctrlKey || event.metaKey || !(action || event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    if (action) return holder.send({ unit: index, action });
    const step = event.shiftKey ? 20 : 4;
    holder.moving = true;
    show(shift[0] + step * ARROWS[event.key][0], shift[1] + step * ARROWS[event.key][1]);
    clearTimeout(timer);
    timer = setTimeout(drop, KEY_PAUSE_MS);
  };
}
