// The forms that describe and move an asset, and that set a site's time zone.
import { call, listOf } from "./api.js";
import { finish, formsOf, save } from "./outcomes.js";

export const aboutForms = formsOf({
  profile: ({ labels, ...texts }, form) => save(form, "PATCH", { ...texts, labels: listOf(labels) }, "It is saved."),

  async move(fields, form) {
    const { site, asset } = await call("POST", form.dataset.path, fields);
    finish(`/sites/${site}/assets/${asset}/about`, `It is now ${site}/${asset}. Give its agent the new name when you can.`);
  },

  async timeZone({ timeZone }, form) {
    await save(form, "PUT", { ...(await call("GET", form.dataset.path)), timeZone }, "The time zone is saved.");
  },
});

document.querySelector("#zones")?.append(...["UTC", ...Intl.supportedValuesOf("timeZone")].map((zone) => new Option(zone)));
