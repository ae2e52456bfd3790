// Sends a site's archive in parts, and follows its import.
import { call, pause } from "./api.js";
import { addForms } from "./forms.js";
import { refresh } from "./live.js";
import { finish, show } from "./outcomes.js";

const PART_BYTES = 8 << 20;
const MOST_FAILURES = 5;

const form = document.querySelector("#import-archive");
const bar = form.querySelector("progress");

function tell(text, progress) {
  bar.value = progress;
  if (form.querySelector(".outcome")?.textContent !== text) show(form, text);
}

/** After a part is lost, the server says where to go on. */
async function upload(path, file, keepTypes) {
  const partAt = (offset) => new File([file.slice(offset, offset + PART_BYTES)], file.name);
  const moreAfter = (offset) => offset + PART_BYTES < file.size;
  let run = await call("POST", `${path}?keepTypes=${keepTypes}&more=${moreAfter(0)}`, partAt(0));
  for (let failures = 0; run.state === "receiving"; ) {
    tell("Sending the archive. Keep this page open.", run.bytes / file.size);
    try {
      run = await call("POST", `${path}/${run.id}/parts?offset=${run.bytes}&more=${moreAfter(run.bytes)}`, partAt(run.bytes));
      failures = 0;
    } catch (failure) {
      if (++failures === MOST_FAILURES) throw failure;
      await pause(failures);
      run = await call("GET", `${path}/${run.id}`).catch(() => run);
    }
  }
  return run;
}

async function importArchive() {
  const { archive, site, keepTypes } = form.elements;
  const page = `/sites/${encodeURIComponent(site.value)}/archive`;
  const path = `/api/v1/sites/${encodeURIComponent(site.value)}/imports`;
  tell("Sending the archive. Keep this page open.", 0);
  let run = await upload(path, archive.files[0], keepTypes.checked);
  await refresh();
  while (!run.error && run.state !== "succeeded") {
    tell("Importing. This goes on if you leave the page.", run.progress);
    await pause(1);
    run = await call("GET", `${path}/${run.id}`);
  }
  if (run.error) {
    await refresh();
    throw new Error(`nothing was imported: ${run.error}`);
  }
  finish(page, `The archive is imported into ${run.site}.`);
}

addForms({
  archive() {
    bar.hidden = false;
    return importArchive().finally(() => (bar.hidden = true));
  },
});
