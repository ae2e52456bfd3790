// Shows below a form what the server made of it: a preview, or a refusal.
import { act, call } from "./api.js";

const { element } = m2ad;
/** How the server names a setting, as in ?dateOrder=day-first. */
const SETTING = /\?([a-zA-Z]+)=(\S*[^\s,;.)])?/g;

const labelOf = (field) => field.closest("label").textContent.trim().split("\n")[0].trim();
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The server's words, with each setting that the form has under its label. */
function inWords(text, form) {
  return sentence(text.replace(SETTING, (whole, name, value) => {
    const field = form?.elements.namedItem(name);
    if (!field?.closest?.("label")) return whole;
    return field.type === "checkbox" || !value ? `“${labelOf(field)}”` : `“${labelOf(field)}”: ${value}`;
  }));
}

export function notesOf(notes, form = document.querySelector("form[data-form]")) {
  return notes.map(({ what, count, examples }) =>
    element("div", "warn", `${inWords(what, form)}${count ? `: ${count}` : ""}${examples.length ? `, such as ${examples[0]}` : ""}`));
}

export function show(form, ...parts) {
  const outcome = form.querySelector(".outcome");
  outcome.replaceChildren(...parts);
  outcome.hidden = parts.length === 0;
  if (parts.length) outcome.scrollIntoView({ block: "nearest" });
}

/** Runs a form's work. A refusal opens and marks the settings that it names. */
export async function attempt(form, work) {
  for (const marked of form.querySelectorAll(".asked")) marked.classList.remove("asked");
  try {
    await work();
  } catch (failure) {
    const names = [failure.field, ...[...failure.message.matchAll(SETTING)].map(([, name]) => name)];
    for (const field of names.map((name) => name && form.elements.namedItem(name))) {
      field?.closest?.("label")?.classList.add("asked");
      for (let part = field?.closest?.("details"); part; part = part.parentElement.closest("details")) part.open = true;
    }
    show(form, element("p", "bad", inWords(failure.message, form)), ...(failure.remedies ?? []));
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
  location.assign(page);
}

/** Sends a form, and shows its page anew. A refusal is worded for the field that it names. */
export async function save(form, method, body, done) {
  await call(method, form.dataset.path, body).catch((failure) => {
    failure.message = failure.message.replace(`${failure.field}: `, "");
    failure.field = failure.field?.split(".").pop();
    throw failure;
  });
  finish(location.pathname, done);
}

/** Handlers by name, each of which shows its refusal below its form. */
export const formsOf = (handlers) =>
  Object.fromEntries(Object.entries(handlers).map(([name, handle]) => [name, (fields, form) => attempt(form, () => handle(fields, form))]));

// A preview holds only for what it was made of.
document.addEventListener("input", ({ target }) => {
  const outcome = target.form?.querySelector(".outcome");
  if (outcome?.querySelector(".next")) show(target.form);
});

const done = JSON.parse(sessionStorage.getItem("done"));
const report = document.querySelector("#imported");
if (done && report) {
  sessionStorage.removeItem("done");
  report.append(done.text, ...notesOf(done.notes));
  report.hidden = false;
}
