// The form that renames or moves an asset.
import { call } from "./api.js";
import { addForms } from "./forms.js";
import { finish } from "./outcomes.js";

addForms({
  async move(fields, form) {
    const { site, asset } = await call("POST", form.dataset.path, fields);
    finish(`/sites/${site}/assets/${asset}/about`, `It is now ${site}/${asset}. Give its agent the new name when you can.`);
  },
});
