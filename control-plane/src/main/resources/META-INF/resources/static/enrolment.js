// Enrols an agent.
import { revealFile } from "./agent-file.js";
import { call } from "./api.js";
import { valueOf } from "./fields.js";
import { addForms } from "./forms.js";
import { placed, readInputs, showInputs } from "./input-editor.js";
import { refresh } from "./live.js";
import { show } from "./outcomes.js";
import { listOf, withPlainLengths } from "./words.js";

const form = document.querySelector("#enrolment form");
const { site, newSite, interval, managed, hosts, folders } = form.elements;

/** The agent can tell the host of few JDBC addresses, but takes any that is listed whole. */
function hostOf({ host, port = 502, url = "" }) {
  if (host) return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
  return url.startsWith("jdbc:") ? url : url.match(/^[a-z.]+:\/\/(?:[^/?]*@)?([^/?]+)/)?.[1];
}

/** A file that lies beside the agent's own, or at the root, is listed by itself. */
function folderOf(path) {
  const [, folder, name] = path.match(/^(.*[\\/])?(.*)$/);
  const isPattern = /[*?]/.test(name);
  if (/^([a-z]:)?[./\\]*$/i.test(folder ?? "")) return isPattern ? undefined : path;
  return isPattern || /\.\w+$/.test(name) || !name ? folder.slice(0, -1) : path;
}

/** The lists follow the inputs, and keep what a person has added or taken out. */
function deriveLists() {
  const inputs = readInputs();
  const derived = [[hosts, inputs.map(hostOf)], [folders, inputs.flatMap(({ path, trust }) => [path && folderOf(path), trust])]];
  for (const [list, items] of derived) {
    const needed = items.filter(Boolean);
    const kept = listOf(list.value).filter((item) => needed.includes(item) || !list.needed.includes(item));
    list.value = [...new Set([...kept, ...needed.filter((item) => !list.needed.includes(item))])].join(", ");
    list.needed = needed;
  }
}

function showChoices() {
  newSite.disabled = newSite.closest("div").hidden = site.value !== "";
  Object.assign(document.querySelector("#allowed"), { hidden: !managed.checked, disabled: !managed.checked });
}

function start(asked) {
  form.reset();
  hosts.needed = folders.needed = [];
  if (asked.get("site")) {
    const known = [...site.options].some((option) => option.value === asked.get("site"));
    if (known) site.value = asked.get("site");
    else if (site.querySelector("[value='']")) [site.value, newSite.value] = ["", asked.get("site")];
  }
  if (asked.get("interval")) interval.value = withPlainLengths(asked.get("interval"));
  showInputs([{ type: "csv", ...(asked.get("asset") && { asset: asked.get("asset") }) }]);
  showChoices();
}

form.addEventListener("input", ({ target }) => {
  if (target.closest("#inputs")) deriveLists();
  showChoices();
});
start(new URLSearchParams(location.search));

addForms({
  async enrol({ source }) {
    const name = site.value || newSite.value;
    const lists = managed.checked ? { hosts: listOf(hosts.value), folders: listOf(folders.value) } : {};
    const body = { source, interval: valueOf(interval), inputs: readInputs(), managed: managed.checked, ...lists, check: true };
    const { configuration } = await call("POST", `/api/v1/sites/${encodeURIComponent(name)}/agents`, body).catch((failure) => {
      throw placed(failure);
    });
    if (!site.value) site.prepend(new Option(name));
    show(form);
    start(new URLSearchParams({ site: name }));
    await refresh();
    Object.assign(document.querySelector("#enrolled"), { href: `/sites/${name}/agents/${source}`, textContent: `the page of ${source}` });
    revealFile(configuration, lists.folders);
  },
});
