// Opening a stream, and changing its terms and status.
import { get, Problem, send } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { dialog, feedOptions, field, input, row, select, submit } from "../forms.mjs";
import { announce, go, refresh } from "../navigation.mjs";
import { button, code, recordLink, streamHref } from "../widgets.mjs";

export const STANDINGS = {
  clear: { label: "Up to date", brief: "No report is owed" },
  waiting: { label: "Waiting", brief: "A report is due" },
  overdue: { label: "Overdue", brief: "Suspended on the next request" },
  suspended: { label: "Suspended", brief: "Refused until reinstated" },
  closed: { label: "Closed", brief: "Refused until opened again" },
};

export const EARLY = { hold: "Hold the next dataset", allow: "Allow the next dataset" };

/** The standing of an item of /v1/streams, from the gate's answer. */
export const standingOf = ({ status, gate, owed }) =>
  status !== "open" ? status : gate === "window-missed" ? "overdue" : owed ? "waiting" : "clear";

const path = ({ feed, consumer }) => `/v1/feeds/${feed}/streams/${consumer}`;

const recorded = (what, { entry }) => announce(`${what}: `, recordLink(entry.index, `record ${entry.index}`), ".");

function termsFields({ window = format.UNITS.days, early, price, currency, share } = {}) {
  const [amount, unit] = format.inUnits(window);
  return [
    row(
      field("Time to report", input("amount", { type: "number", min: 1, required: true, value: amount })),
      field("Unit", select("unit", Object.keys(format.UNITS).map((name) => [name, name]), unit))),
    field("While a report is due", select("early", Object.entries(EARLY), early)),
    row(
      field("Price per delivery", input("price", { inputmode: "decimal", value: price }), "Optional, such as 12.50."),
      field("Currency", input("currency", { value: currency }), "Such as USD.")),
    field("Share of derivative sales, in percent", input("share", { inputmode: "decimal", value: share }), "Optional."),
  ];
}

function termsOf({ amount, unit, early, price, currency, share }) {
  if (!price !== !currency) throw new Problem("Give both a price and its currency, or neither.");
  return { window: amount * format.UNITS[unit], early, price: price || null, currency: currency.toUpperCase() || null, share: share || null };
}

export function openStream(feeds, feed) {
  const who = [
    field("Feed", select("feed", feedOptions(feeds), feed)),
    field("Consumer's address", input("consumer", { required: true, placeholder: "0x…", pattern: "\\s*0x[0-9a-fA-F]{40}\\s*", title: "0x and 40 hex digits" }),
      ["The consumer gets it from its wallet, or from ", code("attestream key new"), "."]),
  ];
  dialog("Open a stream", [who, termsFields()], submit("Open"), async (values) => {
    // The same route changes a live stream's terms, which nobody means to do from here.
    const { items } = await get("/v1/streams", { feed: values.feed, consumer: values.consumer });
    if (items.some(({ status }) => status !== "closed")) throw new Problem("This consumer already has a stream on this feed. Change its terms on the stream's page.");
    const receipt = await send("PUT", path(values), termsOf(values));
    recorded("Opened", receipt);
    go(streamHref(receipt.entry.body));
  });
}

export function termsButton(stream, terms) {
  const [label, done] = stream.status === "closed" ? ["Open again", "Opened"] : ["Change terms", "The terms apply from the next delivery on"];
  return button(label, () => dialog(label, termsFields(terms), submit("Save"), async (values) => {
    recorded(done, await send("PUT", path(stream), termsOf(values)));
    refresh();
  }), { id: "terms" });
}

const CHANGES = {
  suspension: ["Suspend", "Suspended", "danger", "It gets no dataset until you reinstate it."],
  reinstatement: ["Reinstate", "Reinstated", "primary", "It gets datasets again, and the reports that it owes are forgiven."],
  closure: ["Close", "Closed", "danger", "It gets no more datasets. Its records stay in the log."],
};

export function changeButton(stream, change) {
  const [label, done, style, effect] = CHANGES[change];
  const question = h("p", {}, "This is the stream of ", code(stream.consumer), ` on ${stream.feed}. ${effect} The log keeps the change for good.`);
  const confirm = () => dialog(`${label} this stream?`, question, submit(label, style), async () => {
    recorded(done, await send("POST", `${path(stream)}/${change}`));
    refresh();
  });
  return button(change === "closure" ? "Close stream" : label, confirm, { id: `${change}-${stream.feed}-${stream.consumer}` });
}

/** The buttons that the stream's standing allows, of Suspend and Reinstate. */
export const gateButtons = (stream) => [
  ["overdue", "suspended"].includes(standingOf(stream)) && changeButton(stream, "reinstatement"),
  stream.status === "open" && changeButton(stream, "suspension"),
];
