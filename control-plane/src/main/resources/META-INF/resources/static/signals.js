// The forms that describe an asset's signals.
import { call } from "./api.js";
import { checked, counted, queryOf } from "./files.js";
import { button, finish, formsOf, notesOf, show } from "./outcomes.js";

const { element } = m2ad;
const LIMITS = { tripBelow: "trip below", warningBelow: "warning below", warningAbove: "warning above", tripAbove: "trip above" };

function inWords({ asset, signal, displayName, unit, component, limits }) {
  const set = Object.entries(LIMITS).filter(([name]) => limits[name] !== null).map(([name, label]) => `${label} ${limits[name]}`);
  return `${asset}, ${signal}: ${[displayName, unit && `in ${unit}`, component && `part of ${component}`, ...set].filter(Boolean).join(", ")}`;
}

const handlers = {
  async describe({ signal, displayName, unit, component, ...typed }, form) {
    const limits = Object.fromEntries(Object.keys(LIMITS).map((name) => [name, typed[name] === "" ? null : Number(typed[name])]));
    await call("PATCH", form.dataset.path, { signals: { [signal]: { displayName, unit, component, limits } } }).catch((failure) => {
      failure.message = failure.message.replace(`${failure.field}: `, "").replace(/(trip|warning)(Above|Below)/g, (name) => `“${LIMITS[name]}”`);
      failure.field = failure.field?.split(".").pop();
      throw failure;
    });
    finish(location.pathname, `The description of ${signal} is saved.`);
  },

  async compute({ signal, formula }, form) {
    await call("PATCH", form.dataset.path, { computed: { [signal.trim()]: formula ?? null } }).catch((failure) => {
      failure.message = failure.message.replace(`${failure.field}: `, "");
      failure.field = "formula";
      throw failure;
    });
    finish(location.pathname, `${signal} is ${formula ? "saved" : "removed"}. This counts from the next training.`);
  },

  async criticality(fields, form) {
    await call("PATCH", form.dataset.path, fields);
    finish(location.pathname, `Its criticality is now ${fields.criticality}.`);
  },

  async tagList({ owner, file, ...settings }, form) {
    const route = `${owner}/tag-list?${queryOf(settings)}`;
    const found = await call("POST", `${route}&preview=true`, checked(file));
    for (const field of form.querySelectorAll("[name$=Column]")) field.placeholder = found.columns[field.name.replace("Column", "")] ?? "none";
    form.querySelector("#headers").replaceChildren(...[...Object.values(found.columns), ...found.unusedColumns, "none"].map((header) => new Option(header)));
    const more = found.changed - found.signals.length;
    const apply = async () => {
      const done = await call("POST", route, file);
      finish(location.pathname, `The tag list has changed ${counted(done.changed, "signal")}.`, done.notes);
    };
    show(form,
      element("p", "", element("b", "", "Nothing has changed yet. "), `The list would change ${counted(found.changed, "signal")}, and leave ${found.unchanged} as before.`),
      element("ul", "", ...found.signals.map((signal) => element("li", "", inWords(signal))), ...(more ? [element("li", "", `and ${more} more`)] : [])),
      ...(found.unusedColumns.length ? [element("p", "muted", `Not read: ${found.unusedColumns.join(", ")}. To read one, name it under “Columns”.`)] : []),
      ...notesOf(found.notes, form),
      ...(found.changed ? [button(form, "Import", apply)] : []));
  },
};

export const signalForms = formsOf(handlers);
