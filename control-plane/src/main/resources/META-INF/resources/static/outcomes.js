// Shows what came of a person's action: a message, a preview below its form, or a refusal beside its field.
import { causeOf, plain, sentence, SETTING } from "./words.js";

const { element } = m2ad;
let fading;
let errors = 0;
/** A form that has done its work must not do it again while the next page loads. */
let leaving = false;

/** A failure stays until the next message, or a click. */
export function say(text, failed = false) {
  const message = document.querySelector("#message");
  message.textContent = text && sentence(text);
  message.className = failed ? "bad" : "";
  message.hidden = !text;
  message.onclick = () => say("");
  m2ad.showTimes();
  clearTimeout(fading);
  if (!failed) fading = setTimeout(() => (message.hidden = true), 8000);
}

/** Runs one action at a time per control, which keeps its focus meanwhile. */
export async function act(control, work) {
  if (control.ariaBusy === "true") return;
  control.ariaBusy = "true";
  say("");
  try {
    await work();
  } catch (failure) {
    say(causeOf(failure), true);
  }
  if (!leaving) control.ariaBusy = null;
}

export function notesOf(notes, form = document.querySelector("form[data-form]")) {
  return notes.map(({ what, count, examples }) =>
    element("div", "warn", plain(`${what}${count ? `: ${count}` : ""}${examples.length ? `, such as ${examples[0]}` : ""}`, form)));
}

export function show(form, ...parts) {
  const outcome = form.querySelector(".outcome") ?? form.appendChild(Object.assign(element("div", "outcome notice"), { role: "status" }));
  outcome.replaceChildren(...parts);
  outcome.hidden = parts.length === 0;
  m2ad.showTimes();
  if (parts.length) outcome.scrollIntoView({ block: "nearest" });
}

function mark(field, text) {
  const error = Object.assign(element("p", "field-error", text), { id: `error-${++errors}`, role: "alert" });
  (field.closest("label") ?? field).after(error);
  field.ariaInvalid = "true";
  field.setAttribute("aria-describedby", error.id);
  for (let fold = field.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  m2ad.showTimes();
}

function unmark(field) {
  if (field.ariaInvalid !== "true") return;
  document.getElementById(field.getAttribute("aria-describedby"))?.remove();
  field.removeAttribute("aria-describedby");
  field.ariaInvalid = null;
}

/** The API names a field by its path, such as signals.oil.limits.tripAbove, or in its text. */
function fieldOf(failure, form) {
  const fields = [...form.elements].filter((field) => field.name && !field.matches(":disabled") && field.type !== "hidden" && !field.closest("[hidden]"));
  const paths = [failure.field?.replace(/\[\d+\]$/, ""), ...[...failure.message.matchAll(SETTING)].map(([, name]) => name)].filter(Boolean);
  return paths.map((path) => fields.find((field) => field.name === path)
    ?? fields.find((field) => path.endsWith(`.${field.name}`) || field.dataset.field?.split(" ").includes(path.split(".")[0]))).find(Boolean)
    ?? (failure.code === "exists" ? fields[0] : undefined);
}

/** Runs a form's work, and shows a refusal where its cause is. */
export async function attempt(form, work) {
  [...form.elements].forEach(unmark);
  try {
    await work();
  } catch (failure) {
    const field = fieldOf(failure, form);
    form.edited = true;
    if (!field) return show(form, element("p", "bad", causeOf(failure, form)), ...(failure.remedies ?? []));
    show(form, ...(failure.remedies ?? []));
    mark(field, causeOf(failure, form, true));
    (field.querySelector("input") ?? field).focus();
  }
}

export function button(form, label, work) {
  const made = Object.assign(element("button", "primary next", label), { type: "button" });
  made.onclick = () => act(made, () => attempt(form, work));
  return made;
}

/** Goes to a page, which then shows what was done. */
export function finish(page, text, notes = []) {
  sessionStorage.setItem("done", JSON.stringify({ text: sentence(text), notes }));
  leaving = true;
  location.assign(page);
}

/** Shows what the server gives only once, with buttons to copy it and, if it has a file's name, to save it. */
export function reveal(box, text, fileName) {
  const shown = box.querySelector("pre");
  const copy = Object.assign(element("button", "", "Copy"), { type: "button" });
  // A page that is not served over TLS has no clipboard.
  copy.onclick = () => (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(() => say("It is copied"), () => getSelection().selectAllChildren(shown));
  const save = fileName ? [Object.assign(element("a", "button", `Download ${fileName}`), { href: URL.createObjectURL(new Blob([text])), download: fileName })] : [];
  shown.textContent = text;
  if (shown.nextElementSibling?.matches(".take")) shown.nextElementSibling.remove();
  shown.after(element("div", "actions take", ...save, copy));
  box.hidden = false;
  shown.focus();
}

document.addEventListener("invalid", (event) => {
  const field = event.target;
  const { valueMissing, patternMismatch } = field.validity;
  event.preventDefault();
  unmark(field);
  mark(field, valueMissing ? (field.type === "file" ? "Choose a file." : "Fill this in.")
    : patternMismatch ? field.title || "Use up to 64 letters, digits, dots, hyphens or underscores, and no spaces." : field.validationMessage);
  field.form.querySelector("[aria-invalid]").focus();
}, true);

document.addEventListener("input", ({ target }) => {
  unmark(target);
  // A preview holds only for what it was made of.
  const outcome = target.form?.querySelector(".outcome");
  if (outcome?.querySelector(".next") && !outcome.contains(target)) show(target.form);
});

const done = JSON.parse(sessionStorage.getItem("done"));
if (done) {
  sessionStorage.removeItem("done");
  const report = document.querySelector("#done");
  report.append(done.text, ...notesOf(done.notes));
  report.hidden = false;
}
