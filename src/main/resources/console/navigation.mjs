// The address bar holds the screen and its filters, so every view can be reloaded and bookmarked.
import { withQuery } from "./api.mjs";
import { fill } from "./dom.mjs";

export function here() {
  const [, path, query] = /^#?([^?]*)\??(.*)$/.exec(location.hash);
  return { path: path || "/", query: Object.fromEntries(new URLSearchParams(query)) };
}

export const href = (path, query) => `#${withQuery(path, query)}`;

/** This screen, with some parameters changed. */
export const changed = (changes) => href(here().path, { ...here().query, ...changes });

export const refresh = () => dispatchEvent(new Event("refresh"));

export function go(target) {
  if (target === location.hash) refresh();
  else location.hash = target;
}

let fading;

/** Says briefly what just happened, to screen readers too. */
export function announce(...message) {
  const toast = fill(document.getElementById("toast"), message);
  clearTimeout(fading);
  fading = setTimeout(() => fill(toast), 8000);
}
