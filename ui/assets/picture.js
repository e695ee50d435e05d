// Shows one SVG. The markup comes from models/drawing, which escapes every text and attribute.
export default function ({ data, parentElement }) {
  const holder = parentElement.querySelector(".picture");
  if (holder.markup === data.svg) return;
  holder.innerHTML = holder.markup = data.svg;
  holder.classList.toggle("wide", data.wide);
  // So that the keys can scroll it.
  if (data.wide) holder.tabIndex = 0;
  const svg = holder.firstElementChild;
  svg.style.maxHeight = data.wide ? `${svg.viewBox.baseVal.height * 1.15}px` : `max(${data.tallest}vh, 320px)`;
}
