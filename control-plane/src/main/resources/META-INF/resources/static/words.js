// Turns the API's words into a person's, and back.
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60], ["second", 1]];
const TYPED_UNITS = { s: 1, sec: 1, second: 1, m: 60, min: 60, minute: 60, h: 3600, hour: 3600, d: 86400, day: 86400, w: 604800, week: 604800, month: 2592000, y: 31536000, year: 31536000 };
const ISO_LENGTH = /\bPT(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?\b/g;
/** How the server names a setting, as in ?dateOrder=day-first. */
export const SETTING = /\?([a-zA-Z]+)=(\S*[^\s,;.)])?/g;
const BY_CODE = {
  exists: "that name is taken; choose another",
  changed: "somebody else has changed this meanwhile; load the page again, and repeat your change",
};

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const listOf = (text) => text.split(",").map((word) => word.trim()).filter(Boolean);
/** A name such as pump-7 keeps its letter case. */
export const sentence = (text) => (/^\S*[\d/_]/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1)) + (/[.?!]$/.test(text) ? "" : ".");
export const labelOf = (field) => field.ariaLabel ?? field.closest("label")?.firstChild.textContent.trim() ?? "";

/** PT10M becomes "10 minutes", wherever it stands in the text. */
export function withPlainLengths(text) {
  return text.replace(ISO_LENGTH, (_, hours = 0, minutes = 0, seconds = 0) => {
    const all = 3600 * hours + 60 * minutes + Number(seconds);
    const [unit, size] = UNITS.find(([, each]) => all % each === 0);
    return counted(all / size, unit);
  });
}

/** The same for all that the page shows, except what people have written. */
export function showLengths() {
  const texts = document.createTreeWalker(document.querySelector("main"), NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const text = texts.currentNode;
    if (text.data.match(ISO_LENGTH) && !text.parentElement.closest("pre, code, textarea, option, th, .written")) text.data = withPlainLengths(text.data);
  }
}

/** "2 weeks" becomes "14d". Undefined if the text is no length of time, or may be two, as "1,095 days" is. */
export function lengthOf(text) {
  if (/^(0|never)$/i.test(text)) return "0s";
  const [, count, unit] = text.toLowerCase().match(/^(\d+(?:[.,]\d\d?)?) ?([a-z]+)$/) ?? [];
  const seconds = Math.round(count?.replace(",", ".") * (TYPED_UNITS[unit] ?? TYPED_UNITS[unit?.replace(/(?<=...)s$/, "")]));
  if (Number.isNaN(seconds)) return undefined;
  const [name, size] = UNITS.find(([, each]) => seconds % each === 0);
  return `${seconds / size}${name[0]}`;
}

/** The server's words without routes, and with each of the form's fields under its label. */
export function plain(text, form) {
  const labelled = (name) => {
    const field = form?.elements.namedItem(name);
    const label = field instanceof Element && (field.type === "checkbox" ? field.closest("label")?.textContent.trim() : labelOf(field));
    return label ? `“${label}”` : undefined;
  };
  return sentence(withPlainLengths(text)
    .replace(/ \((?:GET|PUT|POST|DELETE) [^)]*\)/g, "")
    .replace(/^the upload\b/, "the file")
    .replace(/^items\[(\d+)\]\.?/, (_, index) => `entry ${Number(index) + 1}, `)
    .replace(SETTING, (whole, name, value) => (labelled(name) ? `${labelled(name)}${value && value !== "true" ? `: ${value}` : ""}` : whole))
    .replace(/"(from|to)"/g, (whole, name) => labelled(name) ?? whole)
    .replace(/"?\b([a-z]+(?:[A-Z][a-z]+)+)\b"?/g, (whole, name) => labelled(name) ?? labelled(`limits.${name}`) ?? whole));
}

/** `atField` if it is shown beside the field, which it then need not name. */
export function causeOf(failure, form, atField = false) {
  const named = `${failure.field}: `;
  const cause = failure.message.startsWith(named) ? failure.message.slice(named.length) : failure.message;
  const name = cause !== failure.message && !atField ? `${failure.field.split(".").pop().replace(/\[\d+\]/, "").replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}: ` : "";
  return plain(BY_CODE[failure.code] ?? name + cause, form);
}
