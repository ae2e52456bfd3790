// The forms that send their fields as they are, to the route in their data-call.
import { call, say } from "./api.js";
import { refresh } from "./live.js";

/** Without the fields that are empty. */
export function bodyOf(form) {
  const body = {};
  for (const { name, type, value, checked } of form.elements) {
    if (!name || value === "") continue;
    body[name] = type === "checkbox" ? checked : type === "datetime-local" ? new Date(value).toISOString() : value;
  }
  return body;
}

/** A form that is folded away has done its job. One that stands open shows settings, and keeps them. */
export async function send(form, body) {
  try {
    await call(...form.dataset.call.split(" "), body);
  } finally {
    await refresh();
  }
  const fold = form.closest("details");
  if (fold) {
    fold.open = false;
    form.reset();
  }
  if (form.dataset.done) say(form.dataset.done);
}

export const workForms = {
  json: (fields, form) => send(form, bodyOf(form)),

  closing: (fields, form) => send(form, { ...bodyOf(form), number: document.querySelector("#order-number").textContent }),

  async orderWebhook(fields, form) {
    const body = bodyOf(form);
    body.headers &&= Object.fromEntries(body.headers.split("\n").filter((line) => line.trim()).map((line) => {
      const [, name, value] = line.match(/^([^:]+):(.*)$/) ?? [];
      if (!name) throw new Error("a header has a name, a colon and a value");
      return [name.trim(), value];
    }));
    await send(form, body);
    for (const secret of form.querySelectorAll("[data-secret]")) secret.value = "";
  },
};
