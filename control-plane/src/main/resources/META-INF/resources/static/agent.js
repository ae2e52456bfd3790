// Changes one agent's configuration and its login.
import { revealFile } from "./agent-file.js";
import { call, pause, Refusal } from "./api.js";
import { addActions } from "./buttons.js";
import { bodyOf } from "./fields.js";
import { addForms, settle } from "./forms.js";
import { placed, readInputs, showInputs } from "./input-editor.js";
import { refresh } from "./live.js";
import { finish, say, show } from "./outcomes.js";

/** An agent tries a change, and then gives it 30 seconds to work. */
const VERDICT_SECONDS = 60;
const { api } = document.querySelector("#agent").dataset;
const inputs = document.querySelector("#inputs");
if (inputs) showInputs(JSON.parse(inputs.dataset.inputs));

/** Saves a version, and waits for what the agent makes of it, if the agent is there. */
async function save(form, settings) {
  let saved = await call("POST", `${api}/configurations`, { ...settings, note: form.elements.note.value, revision: form.dataset.revision });
  form.dataset.revision = saved.version;
  const { state, enrolled, gateway } = await call("GET", api);
  const isOpen = () => ["waiting", "trying"].includes(saved.state);
  if (enrolled && state !== "silent" && gateway?.managed) {
    show(form, `Version ${saved.version} is saved. The agent is trying it…`);
    for (const end = Date.now() + 1000 * VERDICT_SECONDS; isOpen() && Date.now() < end; saved = await call("GET", `${api}/configurations/${saved.version}`)) await pause(0.5);
  }
  if (saved.state === "refused") throw new Refusal({ detail: `${saved.refusal.replace(/\.$/, "")}. The agent has refused this change, and works as before` });
  finish(location.pathname, saved.state === "running" ? `The agent now runs version ${saved.version}` : `Version ${saved.version} is saved, and waits for the agent`);
}

addForms({
  inputs: (fields, form) => save(form, { inputs: readInputs() }).catch((failure) => {
    throw placed(failure);
  }),

  // A refusal names a field as the YAML spells it, so its words are shown as they are.
  yaml: ({ yaml }, form) => save(form, { yaml }).catch((failure) => {
    if (failure.code === "changed") throw failure;
    show(form, m2ad.element("p", "bad", `Nothing has changed. The cause: ${failure.message}`));
  }),

  async rotation(fields, form) {
    const { configuration } = await call("POST", `${api}/rotation`, bodyOf(form));
    await settle(form, configuration ? "" : "The agent takes its new login as soon as it is connected.");
    if (configuration) revealFile(configuration);
  },
});

addActions({
  editVersion({ version }, button) {
    const editor = document.querySelector("#yaml");
    editor.value = button.closest("details").querySelector("pre").textContent;
    editor.form.elements.note.value = `Back to version ${version}`;
    editor.closest("details").open = true;
    editor.focus();
    say(`Version ${version} is in the editor. Save it to send it.`);
  },

  async replaceLogin({ source }) {
    const { configuration } = await call("POST", api.replace(/\/[^/]+$/, ""), { source, replace: true });
    await refresh();
    revealFile(configuration);
  },
});
