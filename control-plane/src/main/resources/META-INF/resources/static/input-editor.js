// The part of a form in which a person describes an agent's inputs.
import { Refusal } from "./api.js";
import { addActions } from "./buttons.js";
import { controlFor, edited } from "./input-controls.js";
import { ASSET, INPUT_NAME, KINDS, nameInForm } from "./input-kinds.js";

const { element } = m2ad;
const list = document.querySelector("#inputs");
const secrets = list?.dataset.secrets?.split(", ").filter(Boolean);
const KIND = { name: "type", label: "Kind", options: Object.fromEntries(Object.entries(KINDS).map(([type, { label }]) => [type, label])) };

/** By an input's box or a signal's row: the settings that it was made of. */
const origins = new WeakMap();
const controlsIn = (part) => [...part.querySelectorAll("[data-setting]")];
const boxes = () => [...list.querySelectorAll(".agent-input")];
const rowsOf = (box) => [...box.querySelectorAll("tbody > tr")];
const kindOf = (box) => KINDS[origins.get(box).type] ?? KINDS.csv;
const actionButton = (action, text) => {
  const button = Object.assign(element("button", "", text), { type: "button" });
  button.dataset.action = action;
  return button;
};

function labelled(field, input) {
  const hint = field.type === "password" && secrets ? "Passwords stay on the gateway. Its file gives each a name." : field.hint;
  const label = element("label", "", field.label, controlFor(field, input, secrets), ...(hint ? [element("small", "", hint)] : []));
  return element("div", field.type === "textarea" ? "whole-row" : "", label);
}

function rowFor(kind, given) {
  const signal = kind.toForm?.(given) ?? given;
  const row = element("tr", "", ...kind.signals.map((field) => element("td", "", controlFor(field, signal))), element("td", "", actionButton("removeSignal", "Remove")));
  origins.set(row, signal);
  return row;
}

/** A file's signals may be a map from columns to names. */
const signalsOf = ({ signals }) => (Array.isArray(signals) ? signals : Object.entries(signals ?? {}).map(([column, signal]) => ({ column, signal })));

function boxFor(input) {
  const kind = KINDS[input.type] ?? KINDS.csv;
  const fields = [KIND, ASSET, ...kind.fields, INPUT_NAME];
  const others = Object.keys(input).filter((name) => name !== "signals" && !fields.some((field) => field.name === name));
  const heads = [...kind.signals.map(({ label }) => label), element("span", "unseen", "Actions")].map((label) => Object.assign(element("th", "", label), { scope: "col" }));
  const table = element("table", "", element("thead", "", element("tr", "", ...heads)), element("tbody", "", ...signalsOf(input).map((signal) => rowFor(kind, signal))));
  const box = element("fieldset", "agent-input", element("legend", ""),
    element("div", "settings", ...fields.map((field) => labelled(field, input))),
    ...(others.length ? [element("p", "muted", `Its other settings stay as they are: ${others.join(", ")}.`)] : []),
    element("fieldset", "signals", element("legend", "", "Signals"), element("p", "muted", kind.signalsHint), element("div", "scrolls", table)),
    element("div", "actions", actionButton("addSignal", "Add a signal"), actionButton("removeInput", "Remove this input")));
  origins.set(box, input);
  return box;
}

/** Names each control by its place, as a refusal does: inputs[1].signals[0].node. */
function number() {
  const place = (part, name, id) => {
    controlsIn(part).forEach((control) => Object.assign(control, { name: `${name}.${control.dataset.setting}`, id: `${id}-${control.dataset.setting}` }));
  };
  boxes().forEach((box, index) => {
    const [name, id] = [`inputs[${index}]`, `input-${index}`];
    Object.assign(box, { name, id });
    box.querySelector("legend").textContent = `Input ${index + 1}`;
    box.querySelector(".signals").name = `${name}.signals`;
    box.querySelector("[data-action=addSignal]").id = `${id}-add-signal`;
    Object.assign(box.querySelector("[data-action=removeInput]"), { id: `${id}-remove`, hidden: boxes().length === 1 });
    box.querySelector("table").hidden = rowsOf(box).length === 0;
    place(box.querySelector(".settings"), name, id);
    rowsOf(box).forEach((row, line) => {
      place(row, `${name}.signals[${line}]`, `${id}-signal-${line}`);
      controlsIn(row).forEach((control, column) => (control.ariaLabel = `${kindOf(box).signals[column].label}, line ${line + 1}`));
      Object.assign(row.querySelector("button"), { id: `${id}-signal-${line}-remove`, ariaLabel: `Remove line ${line + 1}` });
    });
  });
  list.querySelectorAll(":scope > .field-error").forEach((error) => error.remove());
  list.dispatchEvent(new Event("input", { bubbles: true }));
}

function inputOf(box) {
  const { signals: unused, ...input } = edited(origins.get(box), controlsIn(box.querySelector(".settings")).slice(1));
  const signals = rowsOf(box).map((row) => edited(origins.get(row), controlsIn(row))).map(kindOf(box).fromForm ?? ((signal) => signal));
  return signals.length ? { ...input, signals } : input;
}

export const readInputs = () => boxes().map(inputOf);

export function showInputs(inputs) {
  list.replaceChildren(...(inputs.length ? inputs : [{ type: "csv" }]).map(boxFor));
  number();
}

/** The refusal, by the server or by the agent, with the field under the name that it has here. */
export function placed(failure) {
  const [, field, cause] = failure.message.match(/^(inputs\[\d+\][\w.[\]]*)(?: \(.*?\))?: (.*)/s) ?? [];
  if (!field) return failure;
  if (list.form.elements.namedItem(nameInForm(field))) return new Refusal({ field: nameInForm(field), detail: cause });
  const [input, ...setting] = field.split(".");
  return new Refusal({ field: input, detail: `its setting ${setting.join(".")}, which is in the YAML: ${cause}` });
}

// Another kind has other fields. Those of the kinds that were left come back with them.
list?.addEventListener("change", ({ target }) => {
  if (target.dataset.setting !== "type") return;
  const box = target.closest(".agent-input");
  const left = inputOf(box);
  const byType = { ...box.byType, [left.type]: left };
  const next = boxFor(byType[target.value] ?? { type: target.value, ...(left.asset && { asset: left.asset }), ...(KINDS[target.value].needsSignals && { signals: [{}] }) });
  box.replaceWith(Object.assign(next, { byType }));
  number();
  next.querySelector("select").focus();
});

addActions({
  addInput() {
    list.append(boxFor({ type: "csv" }));
    number();
    list.lastChild.querySelector("select").focus();
  },

  removeInput(data, button) {
    button.closest(".agent-input").remove();
    number();
    document.querySelector("#add-input").focus();
  },

  addSignal(data, button) {
    const box = button.closest(".agent-input");
    box.querySelector("tbody").append(rowFor(kindOf(box), {}));
    number();
    rowsOf(box).at(-1).querySelector("input").focus();
  },

  removeSignal(data, button) {
    const box = button.closest(".agent-input");
    button.closest("tr").remove();
    number();
    box.querySelector("[data-action=addSignal]").focus();
  },
});
