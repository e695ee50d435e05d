// A QR code that can fill the screen. Its picture is made by the server, and its words stay text.
export default function ({ data, parentElement }) {
  const dialog = parentElement.querySelector("dialog");
  const [open, close] = parentElement.querySelectorAll("button");
  for (const image of parentElement.querySelectorAll("img")) Object.assign(image, { src: data.image, alt: data.labels.alt });
  parentElement.querySelector("figure").style.setProperty("--side", data.side);
  dialog.querySelector("p").textContent = data.hint;
  dialog.querySelector("strong").textContent = data.code;
  dialog.ariaLabel = data.labels.alt;
  [open.textContent, close.textContent] = [data.labels.open, data.labels.close];
  open.onclick = () => dialog.showModal();
  dialog.onclick = () => dialog.close();
  // Escape is to close this alone, and not Share behind it.
  dialog.onkeydown = (event) => event.stopPropagation();
}
