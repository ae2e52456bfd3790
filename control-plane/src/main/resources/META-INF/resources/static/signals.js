// The forms that describe an asset's signals.
import { call } from "./api.js";
import { bodyOf } from "./fields.js";
import { addForms, send } from "./forms.js";
import { button, finish, notesOf, show } from "./outcomes.js";
import { checked, queryOf } from "./uploads.js";
import { counted } from "./words.js";

const { element } = m2ad;
const LIMITS = { tripBelow: "trip below", warningBelow: "warning below", warningAbove: "warning above", tripAbove: "trip above" };

function inWords({ asset, signal, displayName, unit, component, limits }) {
  const set = Object.entries(LIMITS).filter(([name]) => limits[name] !== null).map(([name, label]) => `${label} ${limits[name]}`);
  return `${asset}, ${signal}: ${[displayName, unit && `in ${unit}`, component && `part of ${component}`, ...set].filter(Boolean).join(", ")}`;
}

addForms({
  async signalSettings({ signal }, form) {
    const { role, ...settings } = bodyOf(form, { patch: true });
    const patch = Object.keys(settings).length ? { signals: { [signal]: settings } } : {};
    if (role) {
      const asset = await call("GET", form.dataset.call.split(" ")[1]);
      for (const list of ["covariates", "ignore"]) patch[list] = [...asset[list].filter((name) => name !== signal), ...(list === role ? [signal] : [])];
      patch.revision = asset.revision;
    }
    await send(form, patch);
  },

  compute: ({ signal, formula }, form) => send(form, { computed: { [signal.trim()]: formula ?? null } }),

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
});
