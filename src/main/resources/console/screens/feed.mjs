// One feed: its mark and its datasets.
import { allFeeds, get } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { href } from "../navigation.mjs";
import { canWrite } from "../session.mjs";
import { badge, button, card, empty, facts, heading, link, pager, quoted, recordLink, table, time } from "../widgets.mjs";
import { changeMark, publish, publishDirectory } from "./feed-dialogs.mjs";
import { withdrawButton } from "./withdrawal.mjs";

const columns = () => ({
  Dataset: ({ id }) => recordLink(id),
  Name: ({ name }) => h("span", { class: "wrap" }, quoted(name)),
  Size: ({ size, files }) => [format.bytes(size), files !== null && ` in ${format.count(files, "file")}`],
  Published: (dataset) => time(dataset.time),
  Status: ({ status, withdrawal, reason }) =>
    [badge(status), withdrawal !== null && [" ", recordLink(withdrawal)], reason && h("small", { class: "wrap" }, quoted(reason))],
  ...(canWrite() && { Actions: withdrawButton }),
});

export default async ({ after }, feed) => {
  const [feeds, { items, next }] = await Promise.all([allFeeds(), get(`/v1/feeds/${feed}/datasets`, { after, limit: 50 })]);
  const { mark, created, newest } = feeds.find((one) => one.feed === feed);
  return [
    heading(`Feed ${feed}`, link(href("/", { feed }), "Who is using it?"),
      canWrite() && [
        button("Change the mark", () => changeMark(feed, mark), { id: "mark" }),
        button("Publish a folder", () => publishDirectory(feed), { id: "publish-folder" }),
        button("Publish a file", () => publish(feed), { class: "primary", id: "publish" }),
      ]),
    card(null, facts({ Fingerprint: format.mark(mark), Created: recordLink(created), "Newest dataset": newest !== null && recordLink(newest) })),
    items.length
      ? card("Datasets, oldest first", table("Datasets", items, columns(), ["Actions"]), pager(next))
      : card(null, empty("No datasets yet", "The provider publishes a file or a folder to the feed.")),
  ];
};
