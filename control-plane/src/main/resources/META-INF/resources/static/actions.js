// What the buttons and forms do.
import { aboutForms } from "./about.js";
import { act, call, listOf, say } from "./api.js";
import { fileForms } from "./files.js";
import { refresh } from "./live.js";
import { siblingForms } from "./siblings.js";
import { signalForms } from "./signals.js";
import { workForms } from "./work.js";

const NEW_ONLY = { "If-None-Match": "*" };

const forms = {
  ...aboutForms,
  ...fileForms,
  ...siblingForms,
  ...signalForms,
  ...workForms,

  async comment(fields, form) {
    await call("POST", form.dataset.path, fields);
    form.reset();
    await refresh();
  },

  async feedback(notes, form) {
    const verdict = document.querySelector("[data-verdict-of][aria-pressed=true]")?.dataset.verdictOf ?? "fault";
    await call("PUT", form.dataset.path, { verdict, ...notes });
    form.closest("details").open = false;
    await refresh();
  },

  async receiver({ name, type, address, sites, areas, lines, labels, kinds, leastPriority, assignee, escalateAfter }, form) {
    const target = type === "email" ? { to: listOf(address) } : { url: address.trim() };
    const lists = Object.entries({ sites, areas, lines, labels, kinds }).filter(([, text]) => text).map(([field, text]) => [field, listOf(text)]);
    const routes = lists.length || leastPriority ? [{ ...Object.fromEntries(lists), leastPriority: leastPriority || undefined }] : [];
    const topics = new FormData(form).getAll("topics");
    if (!topics.length && !assignee && !escalateAfter) throw new Error("choose what it is told of");
    const told = type === "alertmanager" ? {} : { topics, assignee: assignee || null, escalateAfter: escalateAfter || null };
    const made = await call("PUT", `/api/v1/receivers/${encodeURIComponent(name)}`, { type, ...target, routes, ...told }, NEW_ONLY).catch((failure) => {
      throw failure.code === "exists" ? new Error(`there is a receiver named ${name} already`) : failure;
    });
    document.querySelector("#secret").hidden = !made.secret;
    document.querySelector("#secret code").textContent = made.secret;
    form.reset();
    await refresh();
  },
};

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.form) return;
  event.preventDefault();
  act(form.querySelector("button"), () => forms[form.dataset.form](Object.fromEntries(new FormData(form)), form));
});

document.addEventListener("click", (event) => {
  const button = event.target.closest("button[data-call]");
  if (!button || (button.dataset.confirm && !confirm(button.dataset.confirm))) return;
  const { call: route, verdict, body, ask, then, done } = button.dataset;
  const note = ask && prompt(ask);
  if (note === null) return;
  act(button, async () => {
    const answer = await call(...route.split(" "), body ? { ...JSON.parse(body), note } : verdict && { verdict });
    if (then) return location.assign(then);
    await refresh();
    if (answer?.delivered === false && answer.accepted) return say("The test was accepted. Teams does not say whether it was posted, so look in the channel.");
    if (answer?.delivered === false) throw new Error(`not delivered: ${answer.error}`);
    if (done) say(done);
  });
});

// One at a time, as each edit reads the list that the one before has written.
let edits = Promise.resolve();
document.addEventListener("change", ({ target: box }) => {
  const { covariate, path } = box.dataset;
  if (!covariate) return;
  edits = edits.then(async () => {
    try {
      const { covariates, revision } = await call("GET", path);
      const others = covariates.filter((name) => name !== covariate);
      await call("PATCH", path, { covariates: box.checked ? [...others, covariate] : others, revision });
      say("This takes effect at the next training.");
    } catch (failure) {
      box.checked = !box.checked;
      say(failure.message, true);
    }
  });
});
