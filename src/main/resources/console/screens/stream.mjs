// One stream: how it stands, its terms and its deliveries.
import { get, Problem } from "../api.mjs";
import { h } from "../dom.mjs";
import { href } from "../navigation.mjs";
import { canWrite } from "../session.mjs";
import { badge, card, code, empty, facts, heading, link, pager, recordLink, streamHref, table, time } from "../widgets.mjs";
import { recordLinks } from "./record-words.mjs";
import { changeButton, gateButtons, standingOf, STANDINGS } from "./stream-dialogs.mjs";
import { termsButton } from "./terms-dialogs.mjs";
import { termsFacts } from "./terms.mjs";

const DELIVERIES = {
  Delivery: ({ delivery }) => recordLink(delivery),
  Dataset: ({ preparation }) => recordLink(preparation),
  Received: (usage) => time(usage.time),
  "Report due": ({ deadline, status }) => (status === "withdrawn" ? "—" : time(deadline)),
  Status: ({ status }) => badge(status),
  Reports: ({ reports }) => (reports.length ? recordLinks(reports) : "—"),
};

export default async ({ after }, feed, consumer) => {
  const [{ items: [stream] }, usage] = await Promise.all([get("/v1/streams", { feed, consumer }), get("/v1/usage", { feed, consumer, after })]);
  if (!stream) throw new Problem(`${consumer} has no stream on feed ${feed}.`, 404);
  const terms = (await get(`/v1/records/${stream.terms}`)).entry.body;
  const standing = standingOf(stream);
  const live = stream.status !== "closed";
  const movedTo = !live && (await get("/v1/overview", { feed, consumer })).grids[0].rows[0].movedTo;
  return [
    heading(`Stream on ${feed}`, code(stream.consumer),
      canWrite() && !movedTo && [gateButtons(stream), termsButton(stream, terms), changeButton(stream, "key-epoch"), live && changeButton(stream, "closure")]),
    h("div", { class: "pair" },
      card(["Standing", badge(standing, movedTo ? "Moved" : STANDINGS[standing].label)], facts({
        Gate: movedTo ? "This key is retired" : STANDINGS[standing].brief,
        "Goes on as": movedTo && link(streamHref({ feed, consumer: movedTo }), code(movedTo)),
        "Report owed": live && stream.owed && ["For ", recordLink(stream.owed.delivery, `delivery ${stream.owed.delivery}`), ", by ", time(stream.owed.deadline)],
        "Next dataset": live && standing !== "ended" && (stream.next === null ? "Not published yet" : recordLink(stream.next)),
        Charges: link(href("/statements", { consumer }), "This consumer's statement"),
      })),
      card(["Terms", recordLink(stream.terms)], facts(termsFacts(terms)))),
    usage.items.length
      ? card("Deliveries", table("Deliveries", usage.items, DELIVERIES), pager(usage.next))
      : card(null, empty("No deliveries yet", ["The consumer gets its first dataset with ", code(`attestream fetch ${feed} --out DIR`), "."])),
  ];
};
