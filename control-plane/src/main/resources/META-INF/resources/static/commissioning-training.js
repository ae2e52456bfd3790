// Commissioning's last steps: stores the file, trains, shows the back-tests, and goes live.
import { call, pause } from "./api.js";
import { backTest, showBackTest } from "./back-tests.js";
import { addActions } from "./buttons.js";
import { apiOf, choiceOf, draft, goTo, keepsModel, LEAST_ROWS, pageOf, part, signalsAs, willTrain } from "./commissioning-draft.js";
import { addForms } from "./forms.js";
import { notesOf } from "./outcomes.js";
import { notesOfImport } from "./uploads.js";
import { causeOf, plain } from "./words.js";

const { element } = m2ad;
/** The pages of the assets that wait, paused, for "Go live". */
const paused = new Set();

async function store() {
  const path = draft.asset ? `${apiOf(draft)}/history` : `/api/v1/sites/${encodeURIComponent(draft.site)}/history`;
  const answer = await call("POST", `${path}?${draft.query}&train=false`, draft.file);
  draft.machines.forEach((machine, index) => (machine.imported = answer.machines?.[index].imported ?? answer));
  draft.stored = true;
}

/** Gives the training, if there is one. */
async function start(machine) {
  if (keepsModel(machine)) return undefined;
  const asset = await call("GET", apiOf(machine));
  const withOthers = (role) => [...asset[role].filter((signal) => !(signal in choiceOf(machine).roles)), ...signalsAs(machine, role)];
  await call("PATCH", apiOf(machine), { covariates: withOthers("covariates"), ignore: withOthers("ignore") });
  if (!willTrain(machine)) return undefined;
  if (!machine.hasModel) {
    await call("POST", `${apiOf(machine)}/pause`);
    paused.add(pageOf(machine));
  }
  return call("POST", `${apiOf(machine)}/trainings`, choiceOf(machine).span);
}

async function follow(machine, holder, started) {
  let training = await started;
  if (keepsModel(machine)) return showBackTest(holder, await backTest(apiOf(machine)));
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

addForms({ train });

addActions({
  async goLive() {
    const unwatched = [];
    for (const machine of draft.machines) {
      const asset = await (paused.has(pageOf(machine)) ? call("POST", `${apiOf(machine)}/resume`) : call("GET", apiOf(machine)));
      if (!asset.lifecycle.intendedVersion || ["paused", "retired"].includes(asset.state)) {
        unwatched.push(element("p", "notice warn", Object.assign(element("a", "", machine.asset), { href: pageOf(machine) }), ` is not watched. ${plain(asset.reason)}`));
      }
    }
    part("unwatched").replaceChildren(...unwatched);
    part("live-heading").textContent = unwatched.length ? "Not every asset is ready" : "Ready for new rows";
    const [first] = draft.machines;
    part("to-agent").href = `/agents?${new URLSearchParams({ site: draft.site, asset: first.asset, interval: first.inspection.interval })}#enrolment`;
    part("to-upload").href = `${pageOf(first)}/data#upload`;
    part("to-asset").href = draft.machines.length === 1 ? pageOf(first) : `/?q=${encodeURIComponent(draft.site)}`;
    goTo("live");
  },
});
