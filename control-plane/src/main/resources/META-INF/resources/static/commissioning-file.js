// Commissioning's first step: shows how a file is read, and lets a person correct that. It stores nothing.
import { call } from "./api.js";
import { choiceOf, choices, draft, pageOf, part } from "./commissioning-draft.js";
import { valueOf } from "./fields.js";
import { addForms } from "./forms.js";
import { notesOf, show } from "./outcomes.js";
import { checked, queryOf } from "./uploads.js";
import { counted, withPlainLengths } from "./words.js";

const { element } = m2ad;
const form = part("file-form");

function nameAfter(file) {
  return file.name.replace(/(\.\w{2,8})+$/, "").normalize("NFD").replace(/\p{M}/gu, "").replace(/[^\w.-]+/g, "-").replace(/^[._-]+|-+$/g, "").slice(0, 64);
}

function fileChosen() {
  const { file, asset, several } = form.elements;
  if (!file.files.length) return;
  if (asset.value === (asset.suggested ?? "")) asset.value = asset.suggested = nameAfter(file.files[0]);
  several.checked = false;
  part("machines").replaceChildren();
  choices.clear();
  showKindOfFile();
}

function showKindOfFile() {
  part("one-asset").hidden = part("one-asset").disabled = form.elements.several.checked;
}

form.elements.file.addEventListener("change", fileChosen);
form.elements.several.addEventListener("change", showKindOfFile);
form.addEventListener("input", ({ target }) => target.closest("#as-read") || (part("as-read").hidden = true));
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  if (form.closest("[hidden]") || !event.dataTransfer.files.length) return;
  form.elements.file.files = event.dataTransfer.files;
  for (const type of ["input", "change"]) form.elements.file.dispatchEvent(new Event(type, { bubbles: true }));
  if (form.elements.site.value) form.requestSubmit(part("read"));
  else form.elements.site.focus();
});

/** `shown` is the machine whose rows come too. */
export function preview({ site, file, asset, query }, shown) {
  return call("POST", `/api/v1/sites/${encodeURIComponent(site)}/history/preview?${query}&${queryOf({ asset, plot: shown })}`, file);
}

async function read() {
  const { site, file, asset, several, ...settings } = Object.fromEntries(new FormData(form));
  const own = Object.entries(settings).filter(([name]) => !name.startsWith("take:") && (several || !name.startsWith("match:")));
  const leftOut = [...form.querySelectorAll("#machines [type=checkbox]:not(:checked)")].map((box) => [box.name.replace("take:", "match:"), "none"]);
  const query = queryOf({ ...Object.fromEntries([...own, ...(several ? leftOut : [])]), interval: valueOf(form.elements.interval) ?? "auto" });
  const next = { site, file: checked(file), asset, query };
  try {
    Object.assign(draft, next, { machines: (await preview(next)).machines });
  } catch (failure) {
    if (failure.code !== "several-machines") throw failure;
    form.elements.several.checked = true;
    showKindOfFile();
    return read();
  }
  if (!draft.machines.length) throw new Error("tick at least one machine");
  for (const machine of draft.machines) {
    const picked = choiceOf(machine)?.picked ?? {};
    const roleOf = ({ signal, looksLike }) => picked[signal]
      ?? (machine.ignore.includes(signal) ? "ignore" : machine.covariates.includes(signal) || (looksLike === "covariate" && !machine.exists) ? "covariates" : "sensor");
    choices.set(pageOf(machine), { picked, roles: Object.fromEntries(machine.inspection.signals.map((signal) => [signal.signal, roleOf(signal)])), span: {} });
  }
  show(form);
  showAsRead();
}

function listMachines() {
  for (const { machine, asset } of draft.machines.filter(({ machine }) => machine && !form.elements.namedItem(`take:${machine}`))) {
    const take = Object.assign(element("input"), { type: "checkbox", name: `take:${machine}`, checked: true });
    const name = Object.assign(element("input"), { name: `match:${machine}`, placeholder: asset, ariaLabel: `The asset of ${machine}` });
    part("machines").append(element("div", "machine", element("label", "inline", take, ` ${machine}`), name));
  }
}

function firstRows({ plot }) {
  const signals = Object.keys(plot.firstRows[0]?.values ?? {});
  const cell = (value) => element("td", "number", typeof value === "number" ? String(Number(value.toPrecision(10))) : value ?? "");
  const table = element("table", "",
    element("thead", "", element("tr", "", element("th", "", "Time"), ...signals.map((signal) => element("th", "number", signal)))),
    element("tbody", "", ...plot.firstRows.map(({ time, values }) => element("tr", "", element("td", "", m2ad.time(time)), ...signals.map((signal) => cell(values[signal]))))));
  return Object.assign(element("div", "scrolls", table), { tabIndex: 0, role: "region", ariaLabel: "The first rows" });
}

function showAsRead() {
  listMachines();
  const { machines } = draft;
  const line = ({ asset, inspection: { rows, interval, from, to, signals } }) =>
    element("li", "", element("b", "", asset), `: ${counted(signals.length, "signal")}, and ${counted(rows, "row")} of ${withPlainLengths(interval)}, from ${from} to ${to}.`);
  const notes = [...new Map(machines.flatMap(({ notes }) => notes).map((note) => [note.what, note])).values()];
  part("reading").replaceChildren(element("ul", "", ...machines.map(line)), ...notesOf(notes, form), element("h3", "", `The first rows of ${machines[0].asset}`), firstRows(machines[0]));
  const taken = machines.filter(({ exists }) => exists);
  part("taken").hidden = !taken.length;
  part("taken-names").textContent = taken.map(({ asset, hasModel }) => `${asset}${hasModel ? ", which has a model" : ""}`).join("; ");
  part("merge").checked = false;
  part("as-read").hidden = false;
  m2ad.showTimes();
  part("as-read").querySelector("h2").focus();
}

addForms({ read });

// A file may have been chosen before this script came, or before the page was loaded again.
fileChosen();
