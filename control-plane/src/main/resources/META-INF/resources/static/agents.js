// The forms about agents, their configurations and logins, and tokens.
import { act, call, say } from "./api.js";
import { refresh } from "./live.js";

const listOf = (text) => text.split(",").map((word) => word.trim()).filter(Boolean);

/** Shows what is shown only once. */
function reveal(text, selector = "#issued") {
  const box = document.querySelector(selector);
  box.querySelector("pre").textContent = text;
  box.hidden = false;
  box.querySelector("pre").focus();
}

/** Each gives what to say when it is done, if anything. */
const forms = {
  async enrol({ site, source, managed, hosts, folders }, form) {
    const allowed = managed ? { managed: true, hosts: listOf(hosts), folders: listOf(folders) } : {};
    const enrolment = await call("POST", `/api/v1/sites/${encodeURIComponent(site)}/agents`, { source, ...allowed });
    reveal(enrolment.configuration, "#enrolment");
    form.reset();
  },
  async configuration({ yaml, note }, form) {
    const { version } = await call("POST", form.dataset.path, { yaml, note, revision: form.dataset.revision });
    form.dataset.revision = version;
    form.elements.note.value = "";
    return `Version ${version} is saved. The list above shows what the agent makes of it.`;
  },
  async rotation({ overlap }, form) {
    const { configuration } = await call("POST", form.dataset.path, { overlap });
    if (!configuration) return "The agent takes its new login as soon as it is connected.";
    reveal(configuration);
  },
  async token({ name, role, sites, expiresAfter }, form) {
    const limits = { sites: sites.trim() ? listOf(sites) : undefined, expiresAfter: expiresAfter.trim() || undefined };
    reveal((await call("POST", "/api/v1/tokens", { name, role, ...limits })).token);
    form.reset();
  },
};

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.dataset.fleetForm) return;
  event.preventDefault();
  act(form.querySelector("button"), async () => {
    // A refusal names a field as YAML spells it, so its words are shown as they are.
    const outcome = form.querySelector(".outcome");
    const words = document.createElement("p");
    try {
      words.textContent = (await forms[form.dataset.fleetForm](Object.fromEntries(new FormData(form)), form)) ?? "";
      await refresh();
    } catch (failure) {
      words.className = "bad";
      words.textContent = `Nothing has changed. The cause: ${failure.message}`;
    }
    outcome.replaceChildren(words);
    outcome.hidden = !words.textContent;
  });
});

const buttons = {
  editVersion(version, button) {
    const editor = document.querySelector("#yaml");
    editor.value = button.closest("details").querySelector("pre").textContent;
    editor.form.elements.note.value = `Back to version ${version}`;
    editor.focus();
    say(`Version ${version} is in the editor. Save it to send it.`);
  },
  async replaceLogin(source, button) {
    if (!confirm("Any login that it has ends now, and you take a new file to the gateway. Go on?")) return;
    reveal((await call("POST", button.dataset.path, { source, replace: true })).configuration);
    await refresh();
  },
  async rotateToken(id) {
    const overlap = prompt("For how long should the old token still work?", "7d");
    if (overlap === null) return;
    reveal((await call("POST", `/api/v1/tokens/${id}/rotation`, { overlap })).token);
    await refresh();
  },
};

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const name = button && Object.keys(buttons).find((each) => each in button.dataset);
  if (name) act(button, () => buttons[name](button.dataset[name], button));
});
