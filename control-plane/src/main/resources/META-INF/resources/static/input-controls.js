// Makes the control for a field of an agent's input, and writes back what a person has changed in it.
const { element } = m2ad;

function selectOf(options, value) {
  const select = element("select", "");
  select.append(...Object.entries({ ...options, [value]: options[value] ?? value }).map(([each, label]) => new Option(label, each)));
  return select;
}

function controlOf({ type = "text", options, list, required, placeholder, min, max, step }, value) {
  const control = options ? selectOf(options, value) : element(type === "textarea" ? type : "input", "");
  const isInput = control.matches("input");
  const attributes = { type: isInput ? type : undefined, autocomplete: type === "password" ? "new-password" : "off", spellcheck: false, list, placeholder, min, max, step };
  Object.entries(attributes).forEach(([name, given]) => given === undefined || control.setAttribute(name, given));
  return Object.assign(control, { required: Boolean(required), value });
}

/** `secrets` are the names of those on the gateway. With them, a password is chosen and not typed. */
export function controlFor(field, settings, secrets) {
  const isNamed = field.type === "password" && secrets;
  const control = isNamed
    ? controlOf({ options: { "": "none", ...Object.fromEntries(secrets.map((name) => [name, `the gateway's secret ${name}`])) } }, settings[field.name]?.secret ?? "")
    : controlOf(field, settings[field.name] ?? "");
  const first = control.value;
  control.dataset.setting = field.name;
  control.writeTo = (target) => {
    if (control.value === first) return;
    const text = control.type === "password" ? control.value : control.value.trim();
    if (isNamed) ["File", "Env"].forEach((way) => delete target[field.name + way]);
    if (text === "") delete target[field.name];
    else target[field.name] = isNamed ? { secret: text } : control.type === "number" ? Number(text) : text;
  };
  return control;
}

/** What the form does not show, and what nobody has changed, stays as it was. */
export function edited(settings, controls) {
  const copy = { ...settings };
  controls.forEach((control) => control.writeTo(copy));
  return copy;
}
