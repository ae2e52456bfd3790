// The forms about an asset's machine type and its operating modes.
import { formsOf, save } from "./outcomes.js";

export const siblingForms = formsOf({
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
});
