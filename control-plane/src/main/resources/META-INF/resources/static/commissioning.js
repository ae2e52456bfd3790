// Leads from a file of readings to assets that are watched. Nothing is stored before the step "confirm".
import { call, pause, Refusal } from "./api.js";
import { backTest, showBackTest } from "./back-tests.js";
import { addActions } from "./buttons.js";
import { valueOf } from "./fields.js";
import { addForms } from "./forms.js";
import { attempt, notesOf, show } from "./outcomes.js";
import { healthyRows, showSignals } from "./signal-picker.js";
import { checked, notesOfImport, queryOf } from "./uploads.js";
import { causeOf, counted, plain, withPlainLengths } from "./words.js";

const { element } = m2ad;
const form = document.querySelector("#file-form");
const part = (id) => document.getElementById(id);
const LEAST_ROWS = Number(form.dataset.leastRows);

/** The file as it was last read: its site, the query of its import, and its machines. */
let draft;
/** What the person has chosen for each asset, by its machine: `roles` by signal, and the healthy `span`. */
const choices = new Map();

const pageOf = ({ asset }) => `/sites/${encodeURIComponent(draft.site)}/assets/${encodeURIComponent(asset)}`;
const apiOf = (machine) => `/api/v1${pageOf(machine)}`;
const choiceOf = (machine) => choices.get(machine.machine);
const signalsAs = (machine, role) => Object.keys(choiceOf(machine).roles).filter((signal) => choiceOf(machine).roles[signal] === role);
const willTrain = (machine) => healthyRows(machine, choiceOf(machine).span) >= LEAST_ROWS;

function goTo(step) {
  for (const section of document.querySelectorAll("[data-step]")) section.hidden = section.dataset.step !== step;
  for (const item of part("steps").children) item.ariaCurrent = item.dataset.of === step ? "step" : null;
  m2ad.showTimes();
  scrollTo(0, 0);
  document.querySelector(`[data-step=${step}] h2`).focus();
}

// The file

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
function preview({ site, file, asset, query }, shown) {
  return call("POST", `/api/v1/sites/${encodeURIComponent(site)}/history/preview?${query}&${queryOf({ asset, plot: shown })}`, file);
}

async function read() {
  const { site, file, asset, several, ...settings } = Object.fromEntries(new FormData(form));
  const own = Object.entries(settings).filter(([name]) => !name.startsWith("take:") && (several || !name.startsWith("match:")));
  const leftOut = [...form.querySelectorAll("#machines [type=checkbox]:not(:checked)")].map((box) => [box.name.replace("take:", "match:"), "none"]);
  const query = queryOf({ ...Object.fromEntries([...own, ...(several ? leftOut : [])]), interval: valueOf(form.elements.interval) ?? "auto" });
  const next = { site, file: checked(file), asset, query };
  try {
    draft = { ...next, machines: (await preview(next)).machines };
  } catch (failure) {
    if (failure.code !== "several-machines") throw failure;
    form.elements.several.checked = true;
    showKindOfFile();
    return read();
  }
  if (!draft.machines.length) throw new Error("tick at least one machine");
  for (const machine of draft.machines) {
    const before = choiceOf(machine);
    const roleOf = ({ signal, looksLike }) => before?.roles[signal]
      ?? (machine.ignore.includes(signal) ? "ignore" : machine.covariates.includes(signal) || (looksLike === "covariate" && !machine.exists) ? "covariates" : "sensor");
    choices.set(machine.machine, { roles: Object.fromEntries(machine.inspection.signals.map((signal) => [signal.signal, roleOf(signal)])), span: {} });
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

// The signals

async function showMachine(index) {
  const machine = draft.machines[index];
  part("picker").replaceChildren();
  machine.plot ??= (await preview(draft, machine.machine)).machines[index].plot;
  if (Number(part("machine").value) === index) showSignals(part("picker"), machine, choiceOf(machine));
}

part("machine").addEventListener("change", ({ target }) => attempt(target.form, () => showMachine(Number(target.value))));

// Training, back-test and going live

async function store() {
  const path = draft.asset ? `${apiOf(draft)}/history` : `/api/v1/sites/${encodeURIComponent(draft.site)}/history`;
  const answer = await call("POST", `${path}?${draft.query}&train=${!draft.machines.some(willTrain)}`, draft.file);
  draft.machines.forEach((machine, index) => (machine.imported = answer.machines?.[index].imported ?? answer));
  draft.stored = true;
}

async function start(machine) {
  const asset = await call("GET", apiOf(machine));
  const withOthers = (role) => [...asset[role].filter((signal) => !(signal in choiceOf(machine).roles)), ...signalsAs(machine, role)];
  await call("PATCH", apiOf(machine), { covariates: withOthers("covariates"), ignore: withOthers("ignore") });
  if (!willTrain(machine)) return undefined;
  if (!machine.hasModel && asset.state !== "paused") await call("POST", `${apiOf(machine)}/pause`);
  return call("POST", `${apiOf(machine)}/trainings`, choiceOf(machine).span);
}

async function follow(machine, holder, started) {
  let training = await started;
  if (!training) return holder.replaceChildren(element("p", "", `Its rows are stored. A training takes ${LEAST_ROWS} rows or more, so upload more, or connect an agent.`));
  const bar = Object.assign(element("progress"), { ariaLabel: "Training" });
  holder.replaceChildren(element("p", "", "Training ", bar));
  while (!training.finishedAt) {
    await pause(1);
    training = await call("GET", `${apiOf(machine)}/trainings/${training.id}`).catch(() => training);
    if (training.progress) bar.value = training.progress;
  }
  if (training.error) throw new Error(`the training has failed: ${training.error}`);
  holder.replaceChildren(element("p", "", "Playing the stored rows through the model…"));
  const model = await settledModel(machine, training.modelVersion);
  // A new asset goes live with the model whose back-test the person has seen, whatever an earlier try was like.
  if (model.state !== "in-use" && !machine.hasModel) {
    for (const route of [`${training.modelVersion}/pin`, "unpin"]) await call("POST", `${apiOf(machine)}/models/${route}`);
  }
  showBackTest(holder, await backTest(apiOf(machine), { modelVersion: training.modelVersion }));
  if (model.state !== "in-use" && machine.hasModel) holder.prepend(element("p", "notice warn", "This model is not in use. ", plain(model.reason), " ", Object.assign(element("a", "", "Choose a model."), { href: `${pageOf(machine)}/models` })));
}

async function settledModel(machine, version) {
  const model = await call("GET", `${apiOf(machine)}/models/${version}`);
  return model.state === "candidate" ? pause(1).then(() => settledModel(machine, version)) : model;
}

async function train() {
  if (!draft.stored) await store();
  const holders = draft.machines.map(() => element("div", "", element("p", "", "Waiting for its turn…")));
  part("results").replaceChildren(...draft.machines.flatMap((machine, index) => [
    element("h3", "", Object.assign(element("a", "", machine.asset), { href: pageOf(machine) })),
    ...(machine.imported.refused ? notesOf(notesOfImport({ ...machine.imported, notes: [] })) : []),
    holders[index],
  ]));
  part("decision").hidden = true;
  part("back-to-file").hidden = true;
  goTo("test");
  // All are queued first, so that they are trained also if this page is closed.
  const started = [];
  for (const machine of draft.machines) {
    started.push(start(machine));
    await started.at(-1).catch(() => {});
  }
  for (const [index, machine] of draft.machines.entries()) {
    await follow(machine, holders[index], started[index]).catch((failure) => holders[index].replaceChildren(element("p", "notice bad", causeOf(failure))));
  }
  m2ad.showTimes();
  part("decision").hidden = false;
}

addForms({
  read,

  signals() {
    const lacking = draft.machines.find((machine) => !signalsAs(machine, "sensor").length);
    if (lacking) throw new Error(`${lacking.asset} has no sensor; make at least one signal a sensor`);
    const { from, to } = choiceOf(draft.machines[part("machine").value]).span;
    if (from && to && from >= to) throw new Refusal({ field: "to", detail: "the end must be after the start" });
    const list = (machine, role, name) => (signalsAs(machine, role).length ? [element("dt", "", name), element("dd", "", signalsAs(machine, role).join(", "))] : []);
    part("summary").replaceChildren(...draft.machines.flatMap((machine) => {
      const { span } = choiceOf(machine);
      const learns = willTrain(machine) ? `From ${span.from ?? machine.inspection.from} to ${span.to ?? machine.inspection.to}: about ${healthyRows(machine, span)} rows.`
        : `It has about ${counted(healthyRows(machine, span), "row")}. That is too few, so it is not trained yet.`;
      return [element("h3", "", `${machine.asset} at ${draft.site}`), element("dl", "",
        element("dt", "", "Rows"), element("dd", "", draft.stored ? "They are stored already." : `${machine.inspection.rows}, for ${machine.exists ? "the asset that exists" : "a new asset"}.`),
        ...list(machine, "sensor", "Sensors"), ...list(machine, "covariates", "Covariates"), ...list(machine, "ignore", "Ignored"),
        element("dt", "", "Healthy span"), element("dd", "", learns))];
    }));
    part("store").textContent = draft.stored ? "Train again" : draft.machines.some(willTrain) ? "Store and train" : "Store";
    part("not-stored").hidden = draft.stored;
    show(part("machine").form);
    goTo("confirm");
  },

  train,
});

addActions({
  back: ({ to }) => goTo(to),

  toSignals: () => attempt(form, async () => {
    if (!part("taken").hidden && !part("merge").checked) throw new Refusal({ field: "take:merge", detail: "tick this, or choose another name above and read the file again" });
    part("machine").replaceChildren(...draft.machines.map(({ asset }, index) => new Option(asset, index)));
    part("machine-choice").hidden = draft.machines.length === 1;
    goTo("signals");
    await showMachine(0);
  }),

  copyToAll() {
    const { roles, span } = choiceOf(draft.machines[part("machine").value]);
    for (const choice of draft.machines.map(choiceOf)) {
      for (const signal of Object.keys(choice.roles)) choice.roles[signal] = roles[signal] ?? choice.roles[signal];
      choice.span = { ...span };
    }
    show(part("machine").form, "All machines now have these roles and this healthy span.");
  },

  async goLive() {
    for (const machine of draft.machines.filter((each) => !each.hasModel && willTrain(each))) await call("POST", `${apiOf(machine)}/resume`);
    const [first] = draft.machines;
    part("to-agent").href = `/agents?${new URLSearchParams({ site: draft.site, asset: first.asset, interval: first.inspection.interval })}#enrolment`;
    part("to-upload").href = `${pageOf(first)}/data#upload`;
    part("to-asset").href = draft.machines.length === 1 ? pageOf(first) : `/?q=${encodeURIComponent(draft.site)}`;
    goTo("live");
  },
});
