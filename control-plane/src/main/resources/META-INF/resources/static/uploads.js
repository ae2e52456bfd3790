// What all forms that send a file have in common.
import { Refusal } from "./api.js";
import { instant } from "./fields.js";

const LARGEST_UPLOAD_MIB = Number(document.body.dataset.largestUpload);

export function checked(file) {
  if (file.size <= LARGEST_UPLOAD_MIB * 2 ** 20) return file;
  throw new Refusal({ field: "file", detail: `the file is over ${LARGEST_UPLOAD_MIB} MiB; pack it with gzip, or upload it in parts` });
}

/** A field named match:MACHINE says which asset a machine is. */
export function queryOf({ from, to, ...fields }) {
  return new URLSearchParams(Object.entries({ ...fields, from: instant(from), to: instant(to) })
    .filter(([, value]) => value)
    .map(([name, value]) => (name.startsWith("match:") ? ["match", `${name.slice("match:".length)}=${value}`] : [name, value])));
}

export function notesOfImport({ refused, firstRefusal, notes }) {
  return [...(refused ? [{ what: `${refused} rows were left out: ${firstRefusal}`, count: 0, examples: [] }] : []), ...notes];
}
