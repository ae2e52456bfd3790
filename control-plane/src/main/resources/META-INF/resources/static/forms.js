// Sends each form to the handler that its data-form names.
import { call, NEW_ONLY } from "./api.js";
import { bodyOf, checkChoices } from "./fields.js";
import { refresh } from "./live.js";
import { act, attempt, finish, say, show } from "./outcomes.js";

const handlers = {
  /** Sends its fields to the route in its data-call. With data-under, they stand below those names. */
  json(fields, form) {
    const body = bodyOf(form, { patch: form.dataset.call.startsWith("PATCH") });
    return send(form, JSON.parse(form.dataset.under ?? "[]").reduceRight((inner, name) => ({ [name]: inner }), body));
  },
};

/** Each is called with the form's fields as they were typed, and the form. */
export const addForms = (more) => Object.assign(handlers, more);

/** The form shows the server's values again. One that is folded away has done its job. */
export async function settle(form, done = form.dataset.done) {
  if (form.dataset.then) return finish(form.dataset.then, done);
  show(form);
  form.edited = false;
  await refresh();
  form.reset();
  form.querySelectorAll("[data-all]").forEach((box) => box.dispatchEvent(new Event("change", { bubbles: true })));
  if (form.parentElement?.matches("details")) form.parentElement.open = false;
  if (done) say(done);
}

/** A route that ends in :site ends in the value of the field "site", which is then not sent. */
export async function send(form, body) {
  const [method, route] = form.dataset.call.split(" ");
  const path = route.replace(/:(\w+)$/, (_, name) => {
    const value = body[name];
    delete body[name];
    return encodeURIComponent(value);
  });
  await call(method, path, method === "DELETE" ? undefined : body, "newOnly" in form.dataset ? NEW_ONLY : {});
  await settle(form);
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.form) return;
  event.preventDefault();
  if (form.dataset.confirm && !confirm(form.dataset.confirm)) return;
  act(event.submitter ?? form, () => attempt(form, () => {
    checkChoices(form);
    return handlers[form.dataset.form](Object.fromEntries(new FormData(form, event.submitter)), form);
  }));
});
