import { allFeeds, get } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { feedOptions, field, filters, input, select } from "../forms.mjs";
import { canWrite } from "../session.mjs";
import { badge, button, card, empty, heading, link, pager, recordLink, streamLink, table, time } from "../widgets.mjs";
import { gateButtons, standingOf, STANDINGS } from "./stream-dialogs.mjs";
import { openStream } from "./terms-dialogs.mjs";

const columns = () => ({
  Consumer: streamLink,
  Feed: ({ feed }) => feed,
  Standing: (stream) => badge(standingOf(stream), STANDINGS[standingOf(stream)].label),
  "Time to report": ({ window }) => format.duration(window),
  "Report due": ({ owed, status }) => (owed && status !== "closed" ? time(owed.deadline) : "—"),
  "Last delivery": ({ lastDelivery }) => (lastDelivery === null ? "None yet" : recordLink(lastDelivery)),
  ...(canWrite() && { Actions: (stream) => h("div", { class: "actions" }, gateButtons(stream)) }),
});

function nothingToShow(feeds, filtered) {
  if (feeds.length === 0) return empty("No streams yet", "A stream needs a feed.", link("#/feeds", "Go to the feeds"));
  if (filtered) return empty("No stream matches", "Try another feed or address.", link("#/streams", "Clear the filters"));
  return empty("No streams yet", "The provider opens one for each consumer's address.");
}

export default async ({ feed, consumer, after }) => {
  const [feeds, { items, next }] = await Promise.all([allFeeds(), get("/v1/streams", { feed, consumer, after, limit: 50 })]);
  return [
    heading("Streams", "A stream is one consumer's subscription to one feed.",
      canWrite() && feeds.length > 0 && button("Open a stream", () => openStream(feeds, feed), { class: "primary", id: "open" })),
    card(null,
      feeds.length > 0 && filters([
        field("Feed", select("feed", [["", "All feeds"], ...feedOptions(feeds)], feed)),
        field("Consumer", input("consumer", { value: consumer, placeholder: "A whole address", pattern: "\\s*0x[0-9a-fA-F]{40}\\s*", title: "0x and 40 hex digits" })),
      ]),
      items.length ? table("Streams", items, columns(), ["Actions"]) : nothingToShow(feeds, feed || consumer),
      pager(next)),
  ];
};
