// Shows which alerts a model would have raised on the stored rows, also under another sensitivity.
import { call } from "./api.js";
import { bodyOf } from "./fields.js";
import { addForms, send } from "./forms.js";
import { button, show } from "./outcomes.js";
import { counted } from "./words.js";

const { element } = m2ad;
const POINTS = 2000;
const alertsIn = ({ alerts }) => (alerts.length ? counted(alerts.length, "alert") : "no alerts");

/** Fills `holder` with a back-test's alerts and plots, below a headline. */
export function showBackTest(holder, result, headline = `Model ${result.modelVersion} would have raised ${alertsIn(result)} in ${result.rows} rows.`) {
  const { rows, rowsInTraining, truncated, workOrders, alerts } = result;
  const remarks = [
    rowsInTraining === rows ? "The model was trained on all of these rows, which flatters it. Upload later rows for a fair test."
      : rowsInTraining > 0 && `The model was trained on ${rowsInTraining} of these rows, which flatters it. The other ${rows - rowsInTraining} are the fair test.`,
    truncated && "The history is long, so only its newest rows were played.",
    workOrders.workOrders > 0 && workOrders.summary,
  ];
  const charts = element("div");
  holder.replaceChildren(
    element("p", "lead", headline),
    ...remarks.filter(Boolean).map((remark) => element("p", "muted", remark)),
    ...(alerts.length ? [m2ad.alertTable(alerts)] : []),
    charts,
  );
  m2ad.plots(charts).show(result.plots, { atFault: [...new Set(alerts.map((alert) => alert.topSensors[0].signal))].slice(-3) });
}

export const backTest = (asset, trial) => call("POST", `${asset}/backtests`, { points: POINTS, ...trial });

addForms({
  async backTest(fields, form) {
    const holder = document.querySelector("#back-test-result");
    holder.replaceChildren(element("p", "muted", "Playing the stored rows through the model…"));
    const { modelVersion, ...trial } = bodyOf(form);
    const result = await backTest(form.dataset.path, { modelVersion: Number(modelVersion), ...trial }).finally(() => holder.replaceChildren());
    show(form);
    form.edited = false;
    showBackTest(holder, result);
  },

  async sensitivity({ step }, form) {
    const patch = bodyOf(form, { patch: true });
    // Each takes the other's place.
    if (patch.falseAlertEvery) delete patch.significance;
    const holder = document.querySelector("#preview");
    const save = () => send(form, patch).then(() => holder.replaceChildren());
    if (step === "save") return save();
    const [now, then] = [await backTest(form.dataset.path, { points: undefined }), await backTest(form.dataset.path, patch)];
    const changed = Object.keys(patch).length > 0;
    showBackTest(holder, then, changed ? `With these settings: ${alertsIn(then)} in ${then.rows} rows. With the present ones: ${alertsIn(now)}.` : undefined);
    show(form, ...(changed ? [element("p", "", element("b", "", "Nothing has changed yet. "), `The preview below has ${alertsIn(then)}.`), button(form, "Use these settings", save)] : []));
  },
});

document.addEventListener("input", ({ target }) => target.form?.dataset.form === "sensitivity" && document.querySelector("#preview").replaceChildren());

// It is much work, so it starts unasked only by a link, and for a model that has just been trained.
const form = document.querySelector("form[data-form=backTest]");
const newest = () => form.elements.modelVersion?.options[0]?.value;
let known = form && location.hash !== "#back-test" && newest();
function runIfNew() {
  if (!form || !newest() || newest() === known) return;
  if (known) form.elements.modelVersion.value = newest();
  known = newest();
  form.requestSubmit(form.querySelector("button"));
}
document.addEventListener("m2ad:refreshed", runIfNew);
runIfNew();
