// Finding the page's elements, and fields that hold a number.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

export const element = (/** @type {string} */ id) => find(id, HTMLElement);
export const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);
export const input = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const select = (/** @type {string} */ id) => find(id, HTMLSelectElement);
export const canvas = find("canvas", HTMLCanvasElement);

/**
 * Sets an element's text if it differs, so that a screen reader does not repeat it.
 * @param {string} id
 * @param {string} text
 */
export function write(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/**
 * Gives a list its options, each a value and a label, and chooses one.
 * @param {string} id
 * @param {string[][]} options
 * @param {string} chosen
 */
export function offer(id, options, chosen) {
  const list = select(id);
  const shown = [...list.options].map((option) => [option.value, option.text]);
  if (String(shown) !== String(options)) {
    list.replaceChildren(...options.map(([value, label]) => new Option(label, value)));
  }
  list.value = chosen;
}

/**
 * The number that a text holds, with a decimal point or comma, or NaN.
 * @param {string} text
 */
export function parseNumber(text) {
  const plain = text.trim().replace("−", "-").replace(",", ".");
  const number = plain === "" ? NaN : Number(plain);
  return Number.isFinite(number) ? number : NaN;
}

/**
 * Hands `accept` each number that is entered in a field. If it returns false, or the text is no
 * number, the field is marked.
 * @param {string} id
 * @param {(number: number) => unknown} accept
 * @param {number} [blank] what an empty field stands for
 */
export function onNumber(id, accept, blank = NaN) {
  const field = input(id);
  field.addEventListener("change", () => {
    const number = field.value.trim() === "" ? blank : parseNumber(field.value);
    field.ariaInvalid = String(Number.isNaN(number) || accept(number) === false);
  });
}

/**
 * Shows a number in a field. What is being typed there stays until the number changes.
 * @param {string} id
 * @param {number | undefined} number
 */
export function showNumber(id, number) {
  const [field, text] = [input(id), String(number ?? "")];
  if (field.dataset.shown === text && field === document.activeElement) return;
  field.value = field.dataset.shown = text;
  field.ariaInvalid = null;
}

/**
 * Shows a dialog, and gives the value of the button that closed it.
 * @param {string} id
 * @returns {Promise<string>}
 */
export function ask(id) {
  const dialog = find(id, HTMLDialogElement);
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
  });
}
