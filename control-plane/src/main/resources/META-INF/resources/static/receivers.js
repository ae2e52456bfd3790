// Defines, tests and retries the receivers of notifications.
import { call, NEW_ONLY, pause, Refusal } from "./api.js";
import { addActions } from "./buttons.js";
import { bodyOf } from "./fields.js";
import { addForms } from "./forms.js";
import { refresh } from "./live.js";
import { finish, reveal, say, show } from "./outcomes.js";
import { counted } from "./words.js";

/** A receiver has 15 seconds to answer, and a message may wait for others. */
const RETRY_SECONDS = 25;
const pathOf = (name) => `/api/v1/receivers/${encodeURIComponent(name)}`;
const form = document.querySelector("form[data-form=receiver]");

function showFieldsOfType() {
  for (const part of form.querySelectorAll("[data-types]")) {
    part.hidden = part.disabled = !part.dataset.types.split(" ").includes(form.elements.type.value);
  }
}

/** The fields of the second route are named routes[1].sites and so on, as a refusal names them. */
function numberRoutes() {
  form.querySelectorAll("#routes > .route").forEach((route, index) => {
    route.querySelector("legend").textContent = `Route ${index + 1}`;
    for (const field of route.querySelectorAll("[name]")) field.name = field.name.replace(/^routes\[\d*\]/, `routes[${index}]`);
  });
}

if (form) {
  form.elements.type.addEventListener("change", showFieldsOfType);
  showFieldsOfType();
  numberRoutes();
}

addForms({
  async receiver(fields, form) {
    const { name = form.dataset.name, dropLogin, newSecret, ...given } = bodyOf(form);
    const isRoute = ([key]) => key.startsWith("routes[");
    const routes = [...form.querySelectorAll("#routes > .route")].map((route, index) => given[`routes[${index}]`] ?? {})
      .map(({ kinds, ...route }) => ({ ...route, kinds: kinds ? [kinds] : [] }));
    const body = { ...Object.fromEntries(Object.entries(given).filter((entry) => !isRoute(entry))), routes, ...(dropLogin && { authorization: "" }) };
    if (body.type !== "alertmanager" && !body.topics && !body.assignee && !body.escalateAfter) throw new Refusal({ field: "topics", detail: "tick at least one" });
    // To name the usual topics is not quite the same as to name none.
    const isTouched = [...form.querySelectorAll("input[name=topics]")].some((box) => box.checked !== box.defaultChecked);
    if ("usualTopics" in form.dataset && !isTouched && !body.assignee && !body.escalateAfter) delete body.topics;
    if (newSecret) body.secret = `whsec_${btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))))}`;
    const saved = await call("PUT", pathOf(name), { ...body, revision: form.dataset.revision }, form.dataset.revision ? {} : NEW_ONLY);
    const secret = body.secret ?? saved.secret;
    if (!secret) return finish(`/notifications/${encodeURIComponent(name)}`, `${name} is saved. Send it a test.`);
    form.hidden = true;
    show(form);
    await refresh();
    document.querySelector("#secret a").href = `/notifications/${encodeURIComponent(name)}`;
    reveal(document.querySelector("#secret"), secret);
  },
});

addActions({
  addRoute() {
    form.querySelector("#routes").append(document.querySelector("#new-route").content.cloneNode(true));
    numberRoutes();
    form.querySelector("#routes > .route:last-child input").focus();
  },

  removeRoute(data, button) {
    button.closest(".route").remove();
    numberRoutes();
    form.querySelector("#add-route").focus();
  },

  async test({ name }) {
    say(`Sending a test to ${name}…`);
    const { delivered, accepted, error } = await call("POST", `${pathOf(name)}/test`);
    await refresh();
    if (!delivered && !accepted) throw new Error(`the test was not delivered: ${error}`);
    say(delivered ? "The test was delivered." : "The test was accepted. Teams does not say whether it was posted, so look in the channel.");
  },

  async retry({ name }) {
    say(`Trying ${name} again…`);
    let receiver = await call("POST", `${pathOf(name)}/retry`);
    const waited = receiver.waiting;
    const isUnderWay = () => receiver.waiting > 0 && !receiver.retryAt && receiver.state !== "disabled";
    for (const end = Date.now() + 1000 * RETRY_SECONDS; isUnderWay() && Date.now() < end; receiver = await call("GET", pathOf(name))) await pause(0.5);
    await refresh();
    if (isUnderWay()) return say(`${counted(receiver.waiting, "notification")} for ${name} will be sent shortly.`);
    if (!waited) return say(`Nothing waits for ${name}. To see whether it works, send a test.`);
    if (receiver.waiting || receiver.failed) throw new Error(`${name} has failed again: ${receiver.error ?? "its deliveries say why"}${receiver.retryAt ? `. The next try is at ${receiver.retryAt}` : ""}`);
    say(`${name} has now got ${counted(waited, "notification")}.`);
  },
});
