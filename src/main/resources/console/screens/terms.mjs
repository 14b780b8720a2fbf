// A stream's terms in words, and how two sets of them differ.
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { code, note, quoted, recordLink, table, warning } from "../widgets.mjs";
import { licenceFact } from "./licence.mjs";

export const EARLY = { hold: "Hold the next dataset", allow: "Allow the next dataset" };

/** The terms in an entry's body of either version, as the API takes them. */
export const termsOf = ({ window, early, price = null, currency = null, share = null, from = null, until = null, licence = null }) =>
  ({ window, early, price, currency, share, from, until, licence });

/** For each term: its name, its words, and what follows from dropping it. */
const TERMS = {
  window: ["Time to report", ({ window }) => format.duration(window)],
  early: ["While a report is due", ({ early }) => EARLY[early]],
  price: ["Price per delivery", ({ price, currency }) => `${price} ${currency}`, "The price is dropped: deliveries become free."],
  share: ["Share of sales", ({ share }) => `${share}%`, "The share of sales is dropped: you get none for later deliveries."],
  from: ["First dataset", ({ from }) => (from === 0 ? "The feed's first" : recordLink(from)), "The first dataset is dropped: the stream goes on from where it is."],
  until: ["End date", ({ until }) => format.end(until), "The end date is dropped: the stream runs until you close it."],
  licence: ["Licence", ({ licence }) => [quoted(licence.title), " ", code(format.short(licence.hash))], "The licence is dropped: the consumer signs none for later deliveries."],
};

const words = (terms, key) => (terms[key] === null ? "None" : TERMS[key][1](terms));

export function termsFacts(body) {
  const terms = termsOf(body);
  const all = Object.fromEntries(Object.entries(TERMS).map(([key, [name]]) => [name, words(terms, key)]));
  return terms.licence ? { ...all, Licence: licenceFact(terms.licence) } : all;
}

function differs(before, after, key) {
  if (key === "licence") return ["hash", "title"].some((part) => before.licence?.[part] !== after.licence?.[part]);
  return before[key] !== after[key] || (key === "price" && before.currency !== after.currency);
}

export const sameTerms = (before, after) => !Object.keys(TERMS).some((key) => differs(before, after, key));

/** Before and after, with a warning for each term dropped. `reopens` if the stream is closed. */
export function comparison(before, after, reopens) {
  const keys = Object.keys(TERMS);
  const needsVersionTwo = ({ from, until, licence }) => from !== null || until !== null || licence !== null;
  return [
    h("div", { class: "comparison" }, table("The terms before and after", keys, {
      Term: (key) => TERMS[key][0],
      Before: (key) => words(before, key),
      After: (key) => (differs(before, after, key) ? h("strong", {}, words(after, key)) : note("Unchanged")),
    })),
    keys.filter((key) => before[key] !== null && after[key] === null).map((key) => warning(TERMS[key][2])),
    after.until !== null && after.until <= Date.now() && warning("The end date has passed, so the stream delivers nothing."),
    after.from !== null && (reopens || after.from !== before.from)
      && note("The stream goes on from its first dataset. Each one since that the consumer has not received is offered on these terms."),
    needsVersionTwo(after) && !needsVersionTwo(before) && note("For these terms the consumer needs a client that knows version 2."),
  ];
}
