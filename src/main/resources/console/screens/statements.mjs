// What each consumer owes for a period. Amounts are shown as the server wrote them, and never added up here.
import { call, get } from "../api.mjs";
import { h, save } from "../dom.mjs";
import * as format from "../format.mjs";
import { field, filters, input } from "../forms.mjs";
import { changed } from "../navigation.mjs";
import { card, code, empty, facts, heading, link, note, pager, recordLink, table, task } from "../widgets.mjs";

const date = (time) => new Date(time).toISOString().slice(0, 10);
const kinds = (lines, kind) => format.number(lines.filter((line) => line.kind === kind).length);

const SUMMARY = {
  Consumer: ({ consumer }) => link(changed({ consumer, after: null }), code(consumer)),
  Deliveries: ({ lines }) => kinds(lines, "delivery"),
  Sales: ({ lines }) => kinds(lines, "distribution"),
  Payable: ({ totals }) => totals.map(({ payable, currency }) => h("div", {}, `${payable} ${currency}`)),
};

const LINES = {
  Record: ({ record }) => recordLink(record),
  "Date (UTC)": ({ time }) => date(time),
  Feed: ({ feed }) => feed,
  For: ({ share, price, currency }) => (share === null ? "A delivery" : `${share}% of a sale for ${price} ${currency}`),
  Terms: ({ terms }) => recordLink(terms),
  Amount: ({ amount, currency }) => `${amount} ${currency}`,
};

function itemised({ lines, totals }) {
  const total = ({ currency, amount, payable }) =>
    [`Payable in ${currency}`, [h("strong", {}, `${payable} ${currency}`), amount !== payable && `, rounded from ${amount}`]];
  return [facts(Object.fromEntries(totals.map(total))), table("Charges", lines, LINES, ["Amount"])];
}

export default async ({ consumer, first, last, after }) => {
  const firstDay = first ?? `${date(Date.now()).slice(0, 8)}01`;
  // The API's `to` is the first moment after the period, and people name the last day in it.
  const period = { consumer, from: firstDay, to: Date.parse(last) ? date(Date.parse(last) + format.UNITS.days) : last };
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
        : consumer ? itemised(charged[0]) : table("Statements", charged, SUMMARY, ["Deliveries", "Sales", "Payable"]),
      consumer && note(link(changed({ consumer: null }), "Show all consumers")),
      pager(next)),
  ];
};
