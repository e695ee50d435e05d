// The server may change a field's text while someone is typing in the form. That has two ill effects:
// - the browser reports the server's text, or the one before it, just as it reports what was typed. So typed text
//   ends in an invisible stamp, which makes it unlike any earlier one. See `ui/listening.py`.
// - the change ends a selection, so that the next keys would be added to the number instead of replacing it.
const FIELD = "[class*=st-key-typed-] input";
const STAMPS = /[\u2060-\u2063]/g;
const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set;
let stamps = 0;
let edited; // the field that was typed in, until that is sent
let selected; // the field that is selected whole, and its text at the time

function stamp({ target }) {
  if (target !== edited) return;
  const mark = [...(stamps++).toString(4)].map((digit) => String.fromCharCode(0x2060 + Number(digit))).join("");
  setValue.call(target, target.value.replace(STAMPS, "") + mark);
  target.dispatchEvent(new Event("input", { bubbles: true }));
  edited = undefined;
}

function keepSelection() {
  const field = document.activeElement;
  if (selected?.field === field && selected.text !== field.value) field.select();
  const isWhole = field?.matches(FIELD) && field.value && field.selectionEnd - field.selectionStart === field.value.length;
  selected = isWhole ? { field, text: field.value } : undefined;
}

function onEdit({ target }) {
  if (target.matches(FIELD)) [edited, selected] = [target, undefined];
}

for (const type of ["selectionchange", "keydown", "keyup", "paste"]) window.addEventListener(type, keepSelection, true);
window.addEventListener("input", onEdit, true);
window.addEventListener("focusout", stamp, true);
window.addEventListener("keydown", (event) => event.key === "Enter" && !event.isComposing && stamp(event), true);
