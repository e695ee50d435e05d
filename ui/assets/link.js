// A link, and a button that copies it. If the browser refuses, the link stays selected, to be copied by hand.
export default function ({ data, parentElement }) {
  const [field, button] = parentElement.querySelectorAll("input, button");
  Object.assign(field, { value: data.link, ariaLabel: data.labels.name, onfocus: () => field.select() });
  button.textContent = data.labels.copy;
  button.onclick = async () => {
    field.focus();
    field.select();
    // Plain HTTP, as on a classroom's network, has only the older command.
    const written = await navigator.clipboard?.writeText(data.link).then(() => true, () => false);
    if (written || document.execCommand("copy")) button.textContent = data.labels.copied;
  };
}
