import { get } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { canWrite } from "../session.mjs";
import { button, card, empty, feedLink, heading, pager, recordLink, table } from "../widgets.mjs";
import { createFeed, publish } from "./feed-dialogs.mjs";

const columns = () => ({
  Feed: ({ feed }) => feedLink(feed),
  Fingerprint: ({ mark }) => h("span", { class: "wrap" }, format.mark(mark)),
  Created: ({ created }) => recordLink(created),
  "Newest dataset": ({ newest }) => (newest === null ? "None yet" : recordLink(newest)),
  ...(canWrite() && {
    Actions: ({ feed }) => button("Publish a file", () => publish(feed), { id: `publish-${feed}`, "aria-label": `Publish a file to ${feed}` }),
  }),
});

export default async ({ after }) => {
  const { items, next } = await get("/v1/feeds", { after });
  return [
    heading("Feeds", "A feed is a series of datasets. Each consumer gets its own fingerprinted copy of each.",
      canWrite() && button("Create a feed", createFeed, { class: "primary", id: "create" })),
    card(null,
      items.length ? table("Feeds", items, columns(), ["Actions"]) : empty("No feeds yet", "The provider creates a feed, and then publishes files to it."),
      pager(next)),
  ];
};
