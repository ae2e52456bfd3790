// The forms that take files, and those that correct a history.
import { call } from "./api.js";
import { attempt, button, finish, notesOf, show } from "./outcomes.js";

const LARGEST_UPLOAD_MIB = Number(document.body.dataset.largestUpload);
const { element } = m2ad;
const siteOf = (site) => `/sites/${encodeURIComponent(site)}`;
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const note = (what) => ({ what, count: 0, examples: [] });

export function checked(file) {
  if (file.size > LARGEST_UPLOAD_MIB * 2 ** 20) throw new Error(`the file is over ${LARGEST_UPLOAD_MIB} MiB; pack it with gzip, or upload it in parts`);
  return file;
}

/** A time that a person has typed is in the zone that the header names. */
function instant(local) {
  const utc = document.querySelector("#zone").textContent.endsWith(" UTC");
  return local ? new Date(utc ? `${local}Z` : local).toISOString().replace(".000", "") : undefined;
}

/** A field named match:MACHINE says which asset a machine is. */
export function queryOf({ from, to, ...fields }) {
  return new URLSearchParams(Object.entries({ ...fields, from: instant(from), to: instant(to) })
    .filter(([, value]) => value)
    .map(([name, value]) => (name.startsWith("match:") ? ["match", `${name.slice("match:".length)}=${value}`] : [name, value])));
}

function askForAsset(form, machine, asset = "") {
  const name = `match:${machine}`;
  if (form.elements.namedItem(name)) return;
  const input = Object.assign(element("input"), { name, placeholder: asset });
  input.setAttribute("list", "assets");
  form.querySelector(".matches").append(element("label", "", `The asset of ${machine}`, input));
}

function notesOfImport({ refused, firstRefusal, notes }) {
  return [...(refused ? [note(`${refused} were left out: ${firstRefusal}`)] : []), ...notes];
}

async function previewMachines(form, { site, asset, file, ...settings }) {
  const route = `/api/v1${siteOf(site)}/history?${queryOf(settings)}`;
  const { machines, notes } = await call("POST", `${route}&preview=true`, checked(file));
  const inWords = ({ machine, asset, made, interval, imported }) => `${machine} goes to the ${made ? "new " : ""}asset ${asset}, with ${counted(imported.stored, "new row")} of ${interval.slice("PT".length).toLowerCase()}`;
  const allNotes = [...new Map([...notes, ...machines.flatMap(({ imported }) => notesOfImport(imported))].map((any) => [any.what, any])).values()];
  machines.forEach((any) => askForAsset(form, any.machine, any.asset));
  show(form,
    element("ul", "", ...machines.map((any) => element("li", "", inWords(any)))),
    element("p", "muted", "To choose another asset for a machine, or none, type that above and upload again."),
    ...notesOf(allNotes, form),
    button(form, `Import ${counted(machines.length, "machine")}`, async () => {
      const done = await call("POST", route, file);
      finish("/", `${done.machines.map(inWords).join("; ")}.`, allNotes);
    }));
}

/** Previews a correction, and offers to apply it. `send` is told which of the two. */
async function correct(form, send) {
  const { summary, effects, notes } = await send(false);
  show(form,
    element("p", "", element("b", "", "Nothing has changed yet. "), `If you apply this, ${summary}.`),
    element("ul", "", ...effects.map((effect) => element("li", "", effect))),
    ...notesOf(notes, form),
    button(form, "Apply", async () => {
      const done = await send(true);
      finish(location.pathname, `Done: ${done.summary}. ${done.effects.join(" ")}`, done.notes);
    }));
}

const correctBy = (form, body) => correct(form, (apply) => call("POST", `${form.dataset.path}?apply=${apply}`, body));

/** A comma before a unit's equals sign is part of the signal's name. */
const listOf = (field) => field.value.split(field.name === "unit" ? /(?<==[^,=]+),/ : ",").map((word) => word.trim()).filter(Boolean);

const handlers = {
  async upload(fields, form) {
    const { site, asset, file, live, ...settings } = fields;
    if (!asset) return previewMachines(form, fields);
    const page = `${siteOf(site)}/assets/${encodeURIComponent(asset)}`;
    const own = Object.fromEntries(Object.entries(settings).filter(([name]) => !name.startsWith("match:")));
    if (own.interval === "") own.interval = "auto";
    const done = await call("POST", `/api/v1${page}/${live ? "rows" : "history"}?${queryOf(own)}`, checked(file)).catch((failure) => {
      if (failure.code === "several-machines") {
        failure.message = failure.message.replace(/ \(POST [^)]*\)/, "");
        failure.remedies = [button(form, "Make an asset of each machine", () => previewMachines(form, fields))];
      }
      throw failure;
    });
    finish(`${page}/data`, `The file's ${done.readings} times make ${done.rows} rows, of which ${done.stored} are new.`, notesOfImport(done));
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
    if (!from && !to && !signals.length) throw new Error("give a time, or choose signals");
    return correctBy(form, { from: instant(from), to: instant(to), signals: signals.length ? signals : undefined, keepModel: Boolean(keepModel) });
  },

  replaceRows: ({ file, ...settings }, form) => correct(form, (apply) => call("POST", `${form.dataset.path}?apply=${apply}&${queryOf(settings)}`, checked(file))),

  interval: ({ interval, deleteRows }, form) => correctBy(form, { interval, deleteRows: Boolean(deleteRows) }),

  signal: (fields, form) => correctBy(form, fields),

  async forget(fields, form) {
    await call("POST", form.dataset.path, fields);
    finish(location.pathname, `The former name ${fields.formerName} is forgotten.`);
  },

  reading({ stored }, form) {
    const { knownAs, ...settings } = Object.fromEntries([...form.elements].filter(({ name }) => name && name !== "stored").map((field) => {
      if (field.type === "checkbox") return [field.name, field.checked];
      if (!("list" in field.dataset)) return [field.name, field.value || null];
      // A name may have a comma, so a list that is not edited stays as it was.
      return [field.name, field.loaded?.join(", ") === field.value ? field.loaded : listOf(field)];
    }));
    return correct(form, (apply) => call("PUT", `${form.dataset.path}?preview=${!apply}&stored=${stored}`, { settings, knownAs }));
  },
};

export const fileForms = Object.fromEntries(Object.entries(handlers).map(([name, handle]) => [name, (fields, form) => attempt(form, () => handle(fields, form))]));

// Another file has other machines.
document.addEventListener("change", ({ target }) => target.type === "file" && target.form.querySelector(".matches")?.replaceChildren());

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

document.querySelector("#zones")?.append(...Intl.supportedValuesOf("timeZone").map((zone) => new Option(zone)));
