// Shows the screen that the address names. A screen is an async function from the address's query
// and path parts to its content.
import { fill } from "./dom.mjs";
import { here, href, refresh } from "./navigation.mjs";
import * as session from "./session.mjs";
import { button, card, empty, heading, link } from "./widgets.mjs";
import feed from "./screens/feed.mjs";
import feeds from "./screens/feeds.mjs";
import overview from "./screens/overview.mjs";
import record from "./screens/record.mjs";
import records from "./screens/records.mjs";
import signIn from "./screens/sign-in.mjs";
import statements from "./screens/statements.mjs";
import stream from "./screens/stream.mjs";
import streams from "./screens/streams.mjs";
import trace from "./screens/trace.mjs";
import { confirmUpgrade, upgradedNotice } from "./screens/upgrade.mjs";

// The parts go into API paths, so a link from a stranger must not get a slash or ".." into one.
const SCREENS = [
  [/^\/$/, overview],
  [/^\/feeds$/, feeds],
  [/^\/feeds\/([A-Za-z0-9][\w.-]*)$/, feed],
  [/^\/streams$/, streams],
  [/^\/streams\/([A-Za-z0-9][\w.-]*)\/(0x[0-9a-fA-F]{40})$/, stream],
  [/^\/records$/, records],
  [/^\/records\/(\d+)$/, record],
  [/^\/trace$/, trace],
  [/^\/statements$/, statements],
];

const main = document.querySelector("main");
const byId = (id) => document.getElementById(id);
const focusHeading = () => main.querySelector("h1").focus({ preventScroll: true });
let newest = 0;
let shownPath;

async function content({ path, query }) {
  const [pattern, screen] = SCREENS.find(([pattern]) => pattern.test(path)) ?? [];
  if (!screen) return [heading("No such page"), card(null, empty("This address leads nowhere", "Check the link.", link("#/", "Go to the overview")))];
  try {
    return await screen(query, ...pattern.exec(path).slice(1));
  } catch (failure) {
    const filtered = Object.keys(query).length > 0;
    const ways = [button("Try again", refresh), filtered ? link(href(path), "Clear the filters") : link("#/", "Go to the overview")];
    return [heading(failure.status === 404 ? "Not found" : "Something went wrong"), card(null, empty("This page could not be shown", failure.message, ways))];
  }
}

function frame(path) {
  const signedIn = session.current() !== null;
  byId("session").hidden = byId("top").querySelector("nav").hidden = !signedIn;
  byId("trace-link").hidden = !session.canWrite();
  fill(byId("role"), session.canWrite() ? "Provider" : "Auditor, read-only");
  for (const tab of byId("top").querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.hash === `#/${path.split("/")[1]}` ? "page" : null;
  }
}

async function show({ detail: reason } = {}) {
  const turn = ++newest;
  const address = here();
  frame(address.path);
  main.ariaBusy = "true";
  const screen = session.current() ? await content(address) : signIn(reason);
  if (turn !== newest) return;
  const focused = document.activeElement;
  const path = session.current() && address.path;
  fill(main, screen).ariaBusy = null;
  document.title = `${main.querySelector("h1").textContent} · Attestream`;
  if (path !== shownPath) scrollTo(0, 0);
  if (!path) main.querySelector("input").focus();
  else if (path !== shownPath) focusHeading();
  else if (!focused.isConnected) byId(focused.id) ? byId(focused.id).focus() : focusHeading();
  shownPath = path;
}

for (const type of ["hashchange", "session"]) {
  addEventListener(type, (event) => {
    document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
    show(event);
  });
}
addEventListener("refresh", show);
addEventListener("upgrade-wanted", ({ detail: afterwards }) => confirmUpgrade(afterwards));
addEventListener("upgraded", ({ detail: id }) => fill(byId("notice"), upgradedNotice(id, () => fill(byId("notice")))));
addEventListener("session", () => fill(byId("notice")));
// A file dropped beside its box would otherwise replace the console.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
byId("skip").addEventListener("click", focusHeading);
byId("sign-out").addEventListener("click", () => session.end());
show();
