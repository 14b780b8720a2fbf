// The first screen: who is using my data?
import { allFeeds, get, send } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { feedOptions, field, filters, input, select } from "../forms.mjs";
import { announce, href, refresh } from "../navigation.mjs";
import { canWrite } from "../session.mjs";
import { badge, button, card, empty, heading, link, note, pager, streamLink, task } from "../widgets.mjs";
import { createFeed } from "./feed-dialogs.mjs";
import { grid, legend } from "./grid.mjs";
import { STANDINGS } from "./stream-dialogs.mjs";
import { openStream } from "./terms-dialogs.mjs";
import { versionCard } from "./upgrade.mjs";

const ROWS = 50;

const tiles = (counts, { feed, standing }) =>
  h("div", { class: "tiles" },
    ["clear", "waiting", "overdue", "suspended"].map((name) =>
      h("a", {
        class: `tile ${name}`, id: `tile-${name}`, "aria-current": name === standing && "true",
        href: href("/", { feed, standing: name === standing ? null : name }),
      }, h("span", {}, STANDINGS[name].label), h("strong", {}, format.number(counts[name])), h("small", {}, STANDINGS[name].brief))));

function shortList(title, streams, total, nothing, detail) {
  const item = (stream) => h("li", {}, h("div", {}, streamLink(stream), h("small", { title: stream.feed }, stream.feed)), detail(stream));
  return card(title,
    streams.length ? h("ul", { class: "short-list" }, streams.map(item)) : note(nothing),
    total > streams.length && note(`And ${format.number(total - streams.length)} more.`));
}

async function anchorNow() {
  const { sent, anchor } = await send("POST", "/v1/anchors");
  announce(sent ? `Anchored ${format.count(anchor.size, "record")} in block ${anchor.block}.` : "Every record was anchored already.");
  refresh();
}

function anchoring({ size, unanchored, latest, problem, recentAnchors, recentGas, recentRecords }, now) {
  const figure = (value, text) => h("div", {}, h("strong", {}, value), h("small", {}, text));
  const state = problem ? badge("missed", "Failing") : unanchored ? badge("waiting", `${format.number(unanchored)} to anchor`) : badge("clear", "Up to date");
  return card(["Anchoring", state],
    problem && h("p", { class: "problem" }, format.capital(problem)),
    h("div", { class: "figures" },
      figure(format.number(size - unanchored), `of ${format.count(size, "record")} anchored`),
      recentRecords > 0 && figure(format.number(Math.round(recentGas / recentRecords * 10) / 10),
        `gas per record, last ${recentAnchors === 1 ? "anchor" : `${recentAnchors} anchors`}`)),
    note(latest
      ? `Last anchored ${format.relative(Math.min(latest.time, now), now)} on chain ${latest.target.chainId}, for ${format.number(latest.gasUsed)} gas.`
      : "Nothing is anchored yet."),
    canWrite() && task("Anchor now", anchorNow, { id: "anchor" }));
}

function nothingToShow(feeds, query, streams) {
  if (feeds.length === 0) {
    return empty("No feeds yet", "A feed is a series of datasets. The provider creates one, publishes a file, and opens a stream for each consumer.",
      canWrite() && button("Create a feed", createFeed, { class: "primary" }));
  }
  if (streams === 0) {
    return empty("No consumers yet", "A consumer appears here once the provider opens a stream for its address.",
      canWrite() && button("Open a stream", () => openStream(feeds, query.feed), { class: "primary" }));
  }
  return empty("No stream matches", "An address is matched by its first digits.", link("#/", "Clear the filters"));
}

export default async (query) => {
  const { feed, consumer, standing, through, after } = query;
  const [feeds, version, data] = await Promise.all([allFeeds(), get("/v1/version"), get("/v1/overview", { feed, consumer, standing, through, after, limit: ROWS })]);
  const { counts, time } = data;
  const streams = Object.values(counts).reduce((a, b) => a + b);
  const bar = filters([
    field("Feed", select("feed", [["", "All feeds"], ...feedOptions(feeds)], feed)),
    field("Standing", select("standing", [["", "Any"], ...Object.entries(STANDINGS).map(([name, { label }]) => [name, label])], standing)),
    field("Consumer", input("consumer", { value: consumer, placeholder: "0x3fa9…", pattern: "\\s*(0[xX])?[0-9a-fA-F]{0,40}\\s*", title: "An address, or its first digits" })),
  ]);
  return [
    heading("Who is using my data?", `${format.count(streams, "stream")} on ${feed ?? format.count(feeds.length, "feed")}, as of ${format.moment(time)}`,
      button("Refresh", refresh, { id: "refresh" })),
    tiles(counts, query),
    h("div", { class: "overview" },
      h("div", { class: feed || feeds.length === 1 ? "side one-feed" : "side" },
        shortList("Next deadlines", data.deadlines, counts.waiting, "No report is due.", ({ owed }) =>
          h("time", { title: format.moment(owed.deadline) }, format.relative(owed.deadline, time))),
        shortList("Suspended and overdue", data.stopped, counts.suspended + counts.overdue, "No stream is stopped.", (stream) => badge(stream.standing)),
        anchoring(data.anchoring, time),
        versionCard(version)),
      card(null,
        feeds.length > 0 && bar,
        data.grids.length ? [legend(), data.grids.map((one) => grid(one, time, through))] : nothingToShow(feeds, query, streams),
        pager(data.next))),
  ];
};
