// A stream's standing, and changing its status and key epoch.
import { send } from "../api.mjs";
import { h } from "../dom.mjs";
import { dialog, submit } from "../forms.mjs";
import { refresh } from "../navigation.mjs";
import { button, code, recorded } from "../widgets.mjs";

export const STANDINGS = {
  clear: { label: "Up to date", brief: "No report is owed" },
  waiting: { label: "Waiting", brief: "A report is due" },
  overdue: { label: "Overdue", brief: "Suspended on the next request" },
  suspended: { label: "Suspended", brief: "Refused until reinstated" },
  closed: { label: "Closed", brief: "Refused until opened again" },
  ended: { label: "Ended", brief: "Refused until its end date is moved" },
};

/** The standing of an item of /v1/streams, from the gate's answer. */
export const standingOf = ({ status, gate, owed }) =>
  status !== "open" ? status : { "stream-ended": "ended", "window-missed": "overdue" }[gate] ?? (owed ? "waiting" : "clear");

export const streamPath = ({ feed, consumer }) => `/v1/feeds/${feed}/streams/${consumer}`;

const CHANGES = {
  suspension: ["Suspend", "Suspended", "danger", "It gets no dataset until you reinstate it."],
  reinstatement: ["Reinstate", "Reinstated", "primary", "It gets datasets again, and the reports that it owes are forgiven."],
  closure: ["Close", "Closed", "danger", "It gets no more datasets. Its records stay in the log.", "Close stream"],
  "key-epoch": ["Start a new key epoch for", "Started a key epoch", "primary",
    "Its later copies are marked with a fresh key, and an open offer is made again. Earlier copies can still be traced, and the consumer is not told.", "New key epoch", "Start"],
};

export function changeButton(stream, change) {
  const [label, done, style, effect, opener = label, confirmer = label] = CHANGES[change];
  const question = h("p", {}, "This is the stream of ", code(stream.consumer), ` on ${stream.feed}. ${effect} The log keeps the change for good.`);
  const confirm = () => dialog(`${label} this stream?`, question, submit(confirmer, style), async () => {
    recorded(done, await send("POST", `${streamPath(stream)}/${change}`));
    refresh();
  });
  return button(opener, confirm, { id: `${change}-${stream.feed}-${stream.consumer}` });
}

/** The buttons that the stream's standing allows, of Suspend and Reinstate. */
export const gateButtons = (stream) => [
  ["overdue", "suspended"].includes(standingOf(stream)) && changeButton(stream, "reinstatement"),
  stream.status === "open" && changeButton(stream, "suspension"),
];
