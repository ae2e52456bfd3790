// The forms that take files, and those that correct a history.
import { call, Refusal } from "./api.js";
import { instant, valueOf } from "./fields.js";
import { addForms } from "./forms.js";
import { button, finish, notesOf, say, show } from "./outcomes.js";
import { checked, notesOfImport, queryOf } from "./uploads.js";
import { causeOf, counted, plain } from "./words.js";

const { element } = m2ad;
const siteOf = (site) => `/sites/${encodeURIComponent(site)}`;

function askForAsset(form, machine, asset = "") {
  const name = `match:${machine}`;
  if (form.elements.namedItem(name)) return;
  const input = Object.assign(element("input"), { name, placeholder: asset });
  input.setAttribute("list", "assets");
  form.querySelector(".matches").append(element("label", "", `The asset of ${machine}`, input));
}

/** Previews a correction, and offers to apply it. `send` is told which of the two. */
async function correct(form, send) {
  const { summary, effects, notes } = await send(false);
  show(form,
    element("p", "", element("b", "", "Nothing has changed yet. "), plain(`if you apply this, ${summary}`)),
    element("ul", "", ...effects.map((effect) => element("li", "", plain(effect)))),
    ...notesOf(notes, form),
    button(form, "Apply", async () => {
      const done = await send(true);
      finish(location.pathname, `Done: ${done.summary}. ${done.effects.join(" ")}`, done.notes);
    }));
}

const correctBy = (form, body) => correct(form, (apply) => call("POST", `${form.dataset.path}?apply=${apply}`, body));

/** A comma before a unit's equals sign is part of the signal's name. */
const listOf = (field) => field.value.split(field.name === "unit" ? /(?<==[^,=]+),/ : ",").map((word) => word.trim()).filter(Boolean);

addForms({
  async upload({ file, live, ...settings }, form) {
    const route = live ? "rows?" : "history?train=false&";
    const done = await call("POST", `${form.dataset.path}/${route}${queryOf(settings)}`, checked(file));
    finish(location.pathname, `The file's ${done.readings} times make ${done.rows} rows, of which ${done.stored} are new.`, notesOfImport(done));
  },

  async assetList({ site, file, ...settings }) {
    const { made, changed, unchanged, notes } = await call("POST", `/api/v1${siteOf(site)}/assets?${queryOf(settings)}`, checked(file));
    finish("/", `${counted(made, "asset")} made, ${changed} changed, and ${unchanged} left as they were.`, notes);
  },

  async orders({ owner, file, ...settings }, form) {
    const route = `${owner}/work-orders?${queryOf(settings)}`;
    const found = await call("POST", `${route}&preview=true`, checked(file));
    const inWords = ({ added, replaced, skipped }) => `${counted(added, "new work order")}, ${replaced} known already, and ${skipped} for other machines`;
    for (const field of form.querySelectorAll("[name$=Column]")) field.placeholder = found.columns[field.name.replace("Column", "")] ?? "none";
    form.querySelector("#order-columns").open = true;
    form.querySelector("#headers").replaceChildren(...[...Object.values(found.columns), ...found.unusedColumns, "none"].map((header) => new Option(header)));
    found.otherAssets.filter(Boolean).forEach((machine) => askForAsset(form, machine));
    show(form,
      element("p", "", element("b", "", "Nothing is stored yet. "), `The file has ${inWords(found)}.`),
      element("ul", "", ...Object.entries(found.assets).map(([asset, lines]) => element("li", "", `${asset}: ${counted(lines, "line")}`))),
      ...(found.unusedColumns.length ? [element("p", "muted", `Not read: ${found.unusedColumns.join(", ")}.`)] : []),
      ...notesOf(found.notes, form),
      ...(found.added + found.replaced ? [button(form, "Import", async () => finish(location.pathname, `Imported: ${inWords(await call("POST", route, file))}.`))] : []));
  },

  deleteRows({ from, to, keepModel }, form) {
    const signals = new FormData(form).getAll("signals");
    if (!from && !to && !signals.length) throw new Refusal({ field: "from", detail: "give a time, or choose signals" });
    return correctBy(form, { from: instant(from), to: instant(to), signals: signals.length ? signals : undefined, keepModel: Boolean(keepModel) });
  },

  replaceRows: ({ file, ...settings }, form) => correct(form, (apply) => call("POST", `${form.dataset.path}?apply=${apply}&${queryOf(settings)}`, checked(file))),

  interval: ({ deleteRows }, form) => correctBy(form, { interval: valueOf(form.elements.interval), deleteRows: Boolean(deleteRows) }),

  signal: (fields, form) => correctBy(form, fields),

  reading({ stored }, form) {
    const { knownAs, ...settings } = Object.fromEntries([...form.elements].filter(({ name }) => name && name !== "stored").map((field) => {
      if (field.type === "checkbox") return [field.name, field.checked];
      if (!("list" in field.dataset)) return [field.name, field.value || null];
      // A name may have a comma, so a list that is not edited stays as it was.
      return [field.name, field.loaded?.join(", ") === field.value ? field.loaded : listOf(field)];
    }));
    return correct(form, (apply) => call("PUT", `${form.dataset.path}?preview=${!apply}&stored=${stored}`, { settings, knownAs }));
  },
});

// One at a time, as each edit reads the list that the one before has written.
let edits = Promise.resolve();
document.addEventListener("change", ({ target: box }) => {
  const { role, signal, path } = box.dataset;
  if (!role) return;
  edits = edits.then(async () => {
    try {
      const asset = await call("GET", path);
      const without = (list) => asset[list].filter((name) => name !== signal);
      const lists = box.checked ? { covariates: without("covariates"), ignore: without("ignore"), [role]: [...without(role), signal] } : { [role]: without(role) };
      await call("PATCH", path, { ...lists, revision: asset.revision });
      for (const other of box.closest("tr").querySelectorAll("input")) other.checked &&= other === box;
      say(role === "ignore" ? "It is saved." : "It is saved, and counts from the next training.");
    } catch (failure) {
      box.checked = !box.checked;
      say(causeOf(failure), true);
    }
  });
});

// Another file has other machines.
document.addEventListener("change", ({ target }) => target.type === "file" && target.form?.querySelector(".matches")?.replaceChildren());

// What an asset remembers fills the form that changes it, and is a hint in those that take files.
const remembering = document.querySelectorAll("form[data-reading]");
if (remembering.length) {
  call("GET", remembering[0].dataset.reading).then(({ settings, knownAs }) => {
    for (const form of remembering) {
      for (const [name, value] of Object.entries({ ...settings, knownAs })) {
        const field = form.elements.namedItem(name);
        const text = [value].flat().join(", ");
        if (!field || !text) continue;
        if (form.dataset.form !== "reading") {
          field.closest("label").append(element("small", "remembered", `Remembered: ${value === true ? "yes" : text}`));
          if (field.placeholder) field.placeholder = text;
          continue;
        }
        Object.assign(field, field.type === "checkbox" ? { checked: value } : { value: text, loaded: value });
        const group = field.closest("details");
        if (group && form.contains(group)) group.open = true;
      }
      form.querySelector("button").disabled = false;
    }
  });
}
