// Reads a form's fields as the API wants them.
import { Refusal } from "./api.js";
import { lengthOf, listOf } from "./words.js";

/** A time that a person has typed is in the zone that the header names. */
export function instant(typed, utc = m2ad.zone() === "UTC") {
  return typed ? new Date(utc ? `${typed}Z` : typed).toISOString().replace(".000", "") : undefined;
}

export const typedTime = (time) => m2ad.clock(Date.parse(time) / 1000).replace(" ", "T");

document.addEventListener("m2ad:zone", ({ detail: { wasUtc } }) => {
  for (const field of document.querySelectorAll("input[type=datetime-local]")) {
    if (field.value) field.value = typedTime(instant(field.value, wasUtc));
  }
});

function checkedLength(field) {
  const length = lengthOf(field.value.trim());
  if (length) return length;
  throw new Refusal({ field: field.name, detail: `“${field.value}” is no length of time. Write a plain number and a unit, such as 10 minutes, 4 hours or 30 days` });
}

/** Null for one that is empty. Checkboxes with data-list make a list of their values. */
export function valueOf(field) {
  if (field.type === "checkbox") {
    const chosen = () => [...field.form.elements].filter((box) => box.name === field.name && box.checked && !box.matches(":disabled"));
    return "list" in field.dataset ? chosen().map((box) => box.value) : field.checked;
  }
  const text = field.type === "password" || field.type === "textarea" ? field.value : field.value.trim();
  if (text === "") return null;
  if ("length" in field.dataset) return checkedLength(field);
  if ("list" in field.dataset) return listOf(text).map((item) => (field.dataset.list === "numbers" && !isNaN(item) ? Number(item) : item));
  if (field.type === "datetime-local") return instant(text);
  return field.type === "number" ? Number(text) : text;
}

function isChanged(field) {
  if (field.type === "checkbox") return field.checked !== field.defaultChecked;
  if (!field.options) return field.value !== field.defaultValue;
  return field.value !== ([...field.options].find((option) => option.defaultSelected) ?? field.options[0]).value;
}

/**
 * A name such as retraining.policy makes an object. Empty fields are left out. A merge patch has
 * only those that the person has changed, so that it undoes nobody else's change.
 */
export function bodyOf(form, { patch = false, within = form } = {}) {
  const body = {};
  for (const field of within.elements) {
    if (!field.name || field.type === "submit" || field.type === "file" || field.matches(":disabled, fieldset") || (patch && !isChanged(field))) continue;
    const value = valueOf(field);
    if (!patch && (value === null || value.length === 0)) continue;
    const path = field.name.split(".");
    const last = path.pop();
    path.reduce((parent, name) => (parent[name] ??= {}), body)[last] = value;
  }
  return body;
}

// "All sites", and the like, switches off the choices that follow it.
document.addEventListener("change", ({ target }) => {
  if ("all" in target.dataset) Object.assign(target.closest("fieldset").querySelector("fieldset"), { disabled: target.checked });
});

/** To choose none must not mean all. */
export function checkChoices(form) {
  for (const some of form.querySelectorAll("fieldset.some:not(:disabled)")) {
    if (!some.querySelector(":checked")) throw new Refusal({ field: some.name, detail: "tick at least one, or all" });
  }
}
