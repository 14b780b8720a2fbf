// Who is signed in. The token lives in this tab's sessionStorage and in no cookie, so the browser
// never attaches it to a request that another site makes.
const KEY = "attestream.session.v1";

export const current = () => JSON.parse(sessionStorage.getItem(KEY));

export const canWrite = () => current()?.role === "provider";

export function begin(token, role) {
  sessionStorage.setItem(KEY, JSON.stringify({ token, role }));
  dispatchEvent(new CustomEvent("session"));
}

export function end(reason) {
  sessionStorage.removeItem(KEY);
  dispatchEvent(new CustomEvent("session", { detail: reason }));
}
