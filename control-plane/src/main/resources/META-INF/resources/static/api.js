// Calls the API under this page's login.
export const csrfToken = document.querySelector("meta[name=csrf-token]").content;
export const NEW_ONLY = { "If-None-Match": "*" };

/** Why something was not done. `field` is the name of the one at fault, if one is. */
export class Refusal extends Error {
  constructor({ detail, code, field }) {
    super(detail);
    this.code = code;
    this.field = field;
  }
}

export function toLogin() {
  document.body.hidden = true;
  location.replace(`/login?next=${encodeURIComponent(location.pathname + location.search)}`);
}

const otherTabs = new BroadcastChannel("logout");
otherTabs.onmessage = toLogin;

export async function logOut() {
  await call("DELETE", "/api/v1/session");
  otherTabs.postMessage(null);
  location.assign("/login");
}

/** The body is a file, or is sent as JSON. */
export async function call(method, path, body, headers = {}) {
  const file = body instanceof File;
  const response = await fetch(path, {
    method,
    headers: { "X-CSRF-Token": csrfToken, "Content-Type": file ? "application/octet-stream" : "application/json", ...headers },
    body: file || body === undefined ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Refusal({ detail: `the server cannot be reached${file ? ", or the file has changed since you chose it" : ""}` });
  });
  if (response.status === 401) toLogin();
  if (!response.ok) throw new Refusal(await response.json().catch(() => ({ detail: `the server has failed, with the status ${response.status}` })));
  return response.status === 204 ? null : response.json();
}

export const pause = (seconds) => new Promise((done) => setTimeout(done, 1000 * seconds));
