// The forms about an asset's tags and its operating modes.
import { Refusal } from "./api.js";
import { addForms, send } from "./forms.js";

addForms({
  mapTags: (fields, form) =>
    send(form, { tags: Object.fromEntries([...form.querySelectorAll("[data-type-signal]")].map((field) => [field.dataset.typeSignal, field.value])) }),

  modeCorrection({ by, lower, upper, off }, form) {
    if (!by && (lower || upper)) throw new Refusal({ field: "by", detail: "choose the signal that the values below belong to" });
    return send(form, { modes: { by: by || null, cuts: [lower, upper].filter(Boolean).map(Number) }, off: off.trim() || null });
  },
});
