// The forms about an asset's machine type and its operating modes.
import { call } from "./api.js";
import { attempt, finish } from "./outcomes.js";

async function save(form, method, body, done) {
  await call(method, form.dataset.path, body).catch((failure) => {
    failure.message = failure.message.replace(`${failure.field}: `, "");
    failure.field = failure.field?.split(".").pop();
    throw failure;
  });
  finish(location.pathname, done);
}

const handlers = {
  chooseType: ({ machineType }, form) =>
    save(form, "PATCH", { machineType: machineType || null }, machineType ? `It is now of the type ${machineType}. Check its tags below.` : "It now has no type, and keeps its settings."),

  saveAsType: (fields, form) => save(form, "POST", fields, `The type ${fields.machineType} is made. Choose it on the Siblings tab of each other machine.`),

  mapTags(fields, form) {
    const tags = Object.fromEntries([...form.querySelectorAll("[data-type-signal]")].map((field) => [field.dataset.typeSignal, field.value]));
    return save(form, "PATCH", { tags }, "The tags are saved.");
  },

  modeNames: (names, form) => save(form, "PATCH", { modes: { names } }, "The names are saved."),

  modeCorrection: ({ by, lower, upper, off }, form) =>
    save(form, "PATCH", { modes: { by, cuts: [lower, upper].filter(Boolean).map(Number) }, off: off.trim() || null }, "The correction is saved."),
};

export const siblingForms = Object.fromEntries(Object.entries(handlers).map(([name, handle]) => [name, (fields, form) => attempt(form, () => handle(fields, form))]));
