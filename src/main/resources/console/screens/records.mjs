// The log, newest first, and the search for a record by its id or its file's hash.
import { get } from "../api.mjs";
import * as format from "../format.mjs";
import { field, filters, input } from "../forms.mjs";
import { changed } from "../navigation.mjs";
import { card, code, empty, heading, link, pager, recordLink, steps, table, time } from "../widgets.mjs";

const ROWS = 50;

const hex = (value) => (value ? code(format.short(value)) : "—");

/** What each kind says, from the little that a list gives. */
const BRIEFS = {
  genesis: () => "Fixes who may sign the log",
  "anchor-target": () => "Names the contract for the log's roots",
  feed: () => "Creates a feed",
  terms: () => "Sets a stream's terms",
  suspension: () => "Suspends a stream",
  reinstatement: () => "Reinstates a stream",
  closure: () => "Closes a stream",
  preparation: () => "Publishes a dataset",
  delivery: (record) => ["Delivers dataset ", recordLink(record.link)],
  derivative: ({ used }) => `Reports the use of ${format.count(used.length, "delivery", "deliveries")}`,
  distribution: (record) => ["Passes on derivative ", recordLink(record.link)],
  upgrade: () => "Turns on a newer protocol version",
  withdrawal: (record) => ["Takes back dataset ", recordLink(record.link)],
  credit: (record) => ["Cancels the charge for ", recordLink(record.link)],
  skip: (record) => ["Passes over dataset ", recordLink(record.link)],
  move: ({ sender }) => ["Takes over from ", hex(sender)],
  "key-epoch": () => "Gives a stream's mark a fresh key",
  "feed-mark": () => "Changes a feed's mark",
};

const COLUMNS = {
  Record: ({ id }) => recordLink(id),
  Kind: ({ kind }) => format.kind(kind),
  "What it does": (record) => BRIEFS[record.kind]?.(record) ?? "—",
  Time: (record) => time(record.time),
  Feed: ({ feed }) => feed ?? "—",
  Party: ({ holder }) => hex(holder),
  "File's hash": ({ payloadHash }) => hex(payloadHash),
};

/** Ids have no gaps, so a stretch of the log is read from the id before it. */
async function stretch(first, last) {
  const records = [];
  for (let id = first; id <= last; id = first + records.length) {
    const { items, next } = await get("/v1/records", { after: id > 0 ? id - 1 : null, limit: last - id + 1 });
    records.push(...items);
    if (!next) break;
  }
  return records.reverse();
}

async function newestFirst(through, size) {
  const last = /^\d+$/.test(through) ? Math.min(Number(through), size - 1) : size - 1;
  const first = Math.max(0, last - ROWS + 1);
  return [
    await stretch(first, last),
    size > ROWS && steps(["Newer", last < size - 1 && changed({ through: last + ROWS })], ["Older", first > 0 && changed({ through: first - 1 })]),
  ];
}

async function search(text, after, size) {
  const id = /^#?(\d{1,15})$/.exec(text)?.[1];
  if (id) return [id < size ? await stretch(Number(id), Number(id)) : []];
  if (!/^(0x)?[0-9a-f]{64}$/i.test(text)) return [[]];
  const { items, next } = await get("/v1/records", { hash: text.toLowerCase(), after, limit: ROWS });
  return [items, pager(next)];
}

export default async ({ find, through, after }) => {
  const { size } = (await get("/v1/overview", { limit: 1 })).anchoring;
  const [items, paging] = await (find ? search(find, after, size) : newestFirst(through, size));
  return [
    heading("Records", `The log holds ${format.count(size, "signed record")}. None can be changed or removed.`),
    card(null,
      filters(field("Record id, or a file's SHA-256", input("find", { value: find })), "Find"),
      items.length
        ? table("Records", items, COLUMNS)
        : empty("No record matches", ["Give a record's number, or the 64 hex digits that ", code("sha256sum"), " prints."], link("#/records", "Show all records")),
      paging),
  ];
};
