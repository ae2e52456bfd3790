// What the steps of commissioning share.
export const part = (id) => document.getElementById(id);
export const LEAST_ROWS = Number(part("file-form").dataset.leastRows);

/** The file as it was last read: its site, the query of its import, and its machines. */
export const draft = {};
/** By each asset's page: its `roles` by signal, those of them that the person has `picked`, and the healthy `span`. */
export const choices = new Map();

export const pageOf = ({ asset }) => `/sites/${encodeURIComponent(draft.site)}/assets/${encodeURIComponent(asset)}`;
export const apiOf = (machine) => `/api/v1${pageOf(machine)}`;
export const choiceOf = (machine) => choices.get(pageOf(machine));
export const signalsAs = (machine, role) => Object.keys(choiceOf(machine).roles).filter((signal) => choiceOf(machine).roles[signal] === role);
export const keepsModel = (machine) => machine.hasModel && !part("retrain").checked;
export const hasRows = (machine) => machine.inspection.rows >= LEAST_ROWS;
export const willTrain = (machine) => hasRows(machine) && !keepsModel(machine);

export function goTo(step) {
  for (const section of document.querySelectorAll("[data-step]")) section.hidden = section.dataset.step !== step;
  for (const item of part("steps").children) item.ariaCurrent = item.dataset.of === step ? "step" : null;
  m2ad.showTimes();
  scrollTo(0, 0);
  document.querySelector(`[data-step=${step}] h2`).focus();
}
