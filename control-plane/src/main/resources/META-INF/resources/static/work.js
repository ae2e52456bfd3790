// The forms about the work on an alert, and about the maintenance system.
import { Refusal } from "./api.js";
import { bodyOf } from "./fields.js";
import { addForms, send } from "./forms.js";

addForms({
  feedback: (notes, form) => send(form, { verdict: document.querySelector("[data-verdict][aria-pressed=true]")?.dataset.verdict ?? "fault", ...notes }),

  closing: (fields, form) => send(form, { ...bodyOf(form), number: document.querySelector("#order-number").textContent }),

  orderWebhook(fields, form) {
    const body = bodyOf(form);
    body.headers &&= Object.fromEntries(body.headers.split("\n").filter((line) => line.trim()).map((line) => {
      const [, name, value] = line.match(/^([^:]+):(.*)$/) ?? [];
      if (!name) throw new Refusal({ field: "headers", detail: "a header has a name, a colon and a value" });
      return [name.trim(), value];
    }));
    return send(form, body);
  },
});
