// What each consumer owes for a period. Amounts are shown as the server wrote them, and never added up here.
import { call, get, write } from "../api.mjs";
import { h, save } from "../dom.mjs";
import * as format from "../format.mjs";
import { dialog, field, filters, input, reasonField, submit } from "../forms.mjs";
import { changed, refresh } from "../navigation.mjs";
import { canWrite } from "../session.mjs";
import { button, card, code, empty, facts, heading, link, note, pager, quoted, recorded, recordLink, table, task } from "../widgets.mjs";
import { moveCaveat } from "./record-words.mjs";

const kinds = (lines, kind) => format.number(lines.filter((line) => line.kind === kind).length);

const SUMMARY = {
  Consumer: ({ consumer, moves }) => [
    link(changed({ consumer, after: null }), code(consumer)),
    moves.map(({ former, cosigned }) => h("small", {}, `Moved from ${format.short(former)}`, !cosigned && ", whose key did not sign the move")),
  ],
  Deliveries: ({ lines }) => kinds(lines, "delivery"),
  Sales: ({ lines }) => kinds(lines, "distribution"),
  Credits: ({ lines }) => kinds(lines, "credit"),
  Payable: ({ totals }) => totals.map(({ payable, currency }) => h("div", {}, `${payable} ${currency}`)),
};

const charge = ({ share, price, currency }) => (share === null ? "A delivery" : `${share}% of a sale for ${price} ${currency}`);

const confirmCredit = (line) =>
  dialog(`Credit the charge of record ${line.record}?`, [
    h("p", {}, `This cancels ${line.amount} ${line.currency} for `, line.share !== null && "a sale built on ", quoted(line.name),
      ". The credit is a line of its own, dated today, and it is permanent."),
    reasonField(),
  ], submit("Credit"), async ({ reason }) => {
    const answer = await write("POST", `/v1/records/${line.record}/credit`, { reason: reason || null });
    recorded(answer.created ? "Credited" : "That charge was credited already", await answer.json());
    refresh();
  });

function lineColumns({ consumer, lines }) {
  const creditOf = new Map(lines.filter(({ credits }) => credits !== null).map(({ credits, record }) => [credits, record]));
  return {
    Record: ({ record }) => recordLink(record),
    "Date (UTC)": ({ time }) => format.date(time),
    Feed: ({ feed }) => feed,
    Dataset: ({ dataset, name }) => h("span", { class: "wrap" }, recordLink(dataset), " ", quoted(name)),
    For: (line) => [
      line.credits === null ? charge(line) : ["A credit of ", recordLink(line.credits)],
      line.reason && h("small", { class: "wrap" }, quoted(line.reason)),
      creditOf.has(line.record) && h("small", {}, "Credited by ", recordLink(creditOf.get(line.record))),
      line.credits === null && line.signer !== consumer && h("small", { title: line.signer }, `Under the old key, ${format.short(line.signer)}`),
    ],
    Terms: ({ terms }) => recordLink(terms),
    Amount: ({ amount, currency }) => `${amount} ${currency}`,
    ...(canWrite() && {
      Actions: (line) => line.credits === null && !creditOf.has(line.record)
        && button("Credit", () => confirmCredit(line), { id: `credit-${line.record}`, "aria-label": `Credit record ${line.record}` }),
    }),
  };
}

const move = ({ record, former, successor, cosigned }) => [
  h("p", {}, "Moved from ", code(former), " to ", code(successor), " by ", recordLink(record, `record ${record}`), cosigned ? ", which both keys signed." : "."),
  !cosigned && moveCaveat(former, successor),
];

function itemised(statement) {
  const { lines, totals, moves } = statement;
  const total = ({ currency, amount, payable }) =>
    [`Payable in ${currency}`, [h("strong", {}, `${payable} ${currency}`), amount !== payable && `, rounded from ${amount}`]];
  return [facts(Object.fromEntries(totals.map(total))), moves.map(move), table("Charges", lines, lineColumns(statement), ["Amount", "Actions"])];
}

export default async ({ consumer, first, last, after }) => {
  const firstDay = first ?? `${format.date(Date.now()).slice(0, 8)}01`;
  // The API's `to` is the first moment after the period, and people name the last day in it.
  const period = { consumer, from: firstDay, to: Date.parse(last) ? format.date(Date.parse(last) + format.UNITS.days) : last };
  const { items, next } = await get("/v1/statements", { ...period, after, limit: 50 });
  const charged = items.filter(({ lines }) => lines.length > 0);
  const download = async () => save((await call("GET", "/v1/statements.csv", { query: period })).blob, "statements.csv");
  return [
    heading("Statements", "What consumers owe for deliveries, and as a share of their sales. Payment happens elsewhere.",
      charged.length > 0 && task("Download CSV", download, { class: "primary" })),
    card(null,
      filters([
        field("First day (UTC)", input("first", { type: "date", value: firstDay, required: true })),
        field("Last day (UTC)", input("last", { type: "date", value: last })),
        field("Consumer", input("consumer", { value: consumer, placeholder: "All consumers", pattern: "\\s*0x[0-9a-fA-F]{40}\\s*", title: "0x and 40 hex digits" })),
      ], "Show"),
      charged.length === 0
        ? empty("No charges in this period", "A charge needs a delivery on terms with a price, or a sale on terms with a share.")
        : consumer ? itemised(charged[0]) : table("Statements", charged, SUMMARY, ["Deliveries", "Sales", "Credits", "Payable"]),
      consumer && note(link(changed({ consumer: null }), "Show all consumers")),
      pager(next)),
  ];
};
