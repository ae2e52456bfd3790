// Leads from a file of readings to assets that are watched. This has the middle steps, up to the person's confirmation.
import { Refusal } from "./api.js";
import { addActions } from "./buttons.js";
import { choiceOf, draft, goTo, hasRows, keepsModel, LEAST_ROWS, part, signalsAs, willTrain } from "./commissioning-draft.js";
import { preview } from "./commissioning-file.js";
import "./commissioning-training.js";
import { addForms } from "./forms.js";
import { attempt, show } from "./outcomes.js";
import { healthyRows, showSignals } from "./signal-picker.js";

const { element } = m2ad;

async function showMachine(index) {
  const machine = draft.machines[index];
  part("picker").replaceChildren();
  machine.plot ??= (await preview(draft, machine.machine)).machines[index].plot;
  if (Number(part("machine").value) === index) showSignals(part("picker"), machine, choiceOf(machine));
}

part("machine").addEventListener("change", ({ target }) => attempt(target.form, () => showMachine(Number(target.value))));

function showSummary() {
  const line = (name, text) => (text ? [element("dt", "", name), element("dd", "", text)] : []);
  const choicesOf = (machine) => {
    const { span } = choiceOf(machine);
    return [
      ...[["sensor", "Sensors"], ["covariates", "Covariates"], ["ignore", "Ignored"]].flatMap(([role, name]) => line(name, signalsAs(machine, role).join(", "))),
      ...line("Healthy span", hasRows(machine) ? `From ${span.from ?? machine.inspection.from} to ${span.to ?? machine.inspection.to}: about ${healthyRows(machine, span)} rows.`
        : "The file has too few rows, so the asset is not trained yet."),
    ];
  };
  part("summary").replaceChildren(...draft.machines.flatMap((machine) => [
    element("h3", "", `${machine.asset} at ${draft.site}`),
    element("dl", "",
      ...line("Rows", draft.stored ? "They are stored already." : `${machine.inspection.rows}, for ${machine.exists ? "the asset that exists" : "a new asset"}.`),
      ...(keepsModel(machine) ? line("Model", "It keeps its model, and the roles of its signals.") : choicesOf(machine))),
  ]));
  part("store").textContent = draft.stored ? "Train again" : draft.machines.some(willTrain) ? "Store and train" : "Store";
  part("not-stored").hidden = Boolean(draft.stored);
  part("retrain").closest("label").hidden = !draft.machines.some(({ hasModel }) => hasModel);
  m2ad.showTimes();
}

part("retrain").addEventListener("change", showSummary);

addForms({
  signals() {
    const lacking = draft.machines.find((machine) => !signalsAs(machine, "sensor").length);
    if (lacking) throw new Error(`${lacking.asset} has no sensor; make at least one signal a sensor`);
    const { from, to } = choiceOf(draft.machines[part("machine").value]).span;
    if (from && to && from >= to) throw new Refusal({ field: "to", detail: "the end must be after the start" });
    const short = draft.machines.find((machine) => hasRows(machine) && healthyRows(machine, choiceOf(machine).span) < LEAST_ROWS);
    if (short) throw new Refusal({ field: "to", detail: `the healthy span of ${short.asset} has under ${LEAST_ROWS} rows, which is too few to train on; mark a longer one` });
    showSummary();
    show(part("machine").form);
    goTo("confirm");
  },
});

addActions({
  back: ({ to }) => goTo(to),

  toSignals: () => attempt(part("file-form"), async () => {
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
});
