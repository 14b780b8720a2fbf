// Says in a sentence or two what a well-formed entry records.
import { novelty } from "./entry.mjs";

/** A time beyond the range of dates stays a number. */
export function instant(time) {
  const date = new Date(time);
  return Number.isNaN(date.getTime()) ? `${time} (Unix milliseconds)` : date.toISOString();
}

const UNITS = [["day", 86_400_000], ["hour", 3_600_000], ["minute", 60_000], ["second", 1000], ["millisecond", 1]];
const count = (number, unit) => `${number} ${unit}${number === 1 ? "" : "s"}`;

function duration(milliseconds) {
  const [unit, length] = UNITS.find(([, length]) => milliseconds % length === 0);
  return count(milliseconds / length, unit);
}

const stream = ({ feed, consumer }) => `the stream of ${consumer} on feed ${feed}`;
const because = ({ reason }) => (reason === null ? "" : ` The reason given is “${reason}”.`);
const valid = ({ signed, expires }) => `It was signed at ${instant(signed)}, to be used by ${instant(expires)}.`;

function terms(body) {
  const { window, price, currency, share, licence = null, from = null, until = null } = body;
  const parts = [
    `a report within ${duration(window)}`,
    price === null ? "no price" : `${price} ${currency} for each delivery`,
    share !== null && `${share}% of derivative sales`,
    licence !== null && `the licence “${licence.title}”`,
    from !== null && (from === 0 ? "from the feed's first dataset" : `from dataset ${from}`),
    until !== null && `until ${instant(until)}`,
  ];
  return `The provider set the terms of ${stream(body)}: ${parts.filter(Boolean).join(", ")}.`;
}

const delivery = (body) => `${body.consumer} signed for its copy of dataset ${body.preparation} of feed ${body.feed}, on the terms in record ${body.terms}.`;

const SUMMARIES = {
  genesis: ({ origin, provider }) => `Provider ${provider} started the log ${origin}.`,
  "anchor-target": ({ chainId, contract }) => `The log's roots go to contract ${contract} on chain ${chainId} from here on.`,
  feed: ({ feed }) => `The provider created feed ${feed}.`,
  terms,
  suspension: (body) => `The provider suspended ${stream(body)}${body.missed === null ? "" : `, as delivery ${body.missed} was not reported in time`}.`,
  reinstatement: (body) => `The provider reinstated ${stream(body)}.`,
  closure: (body) => `The provider closed ${stream(body)}.`,
  preparation: ({ name, feed }) => `The provider published the file “${name}” to feed ${feed}.`,
  delivery,
  derivative: ({ creator, used }) => `${creator} reported a derivative of ${used.length === 1 ? `delivery ${used[0]}` : `${used.length} deliveries`}.`,
  distribution: ({ creator, recipient, derivative, price, currency }) =>
    `${creator} passed derivative ${derivative} to ${recipient}${price === null ? "" : ` for ${price} ${currency}`}.`,
  upgrade: ({ version }) => `The provider turned on version ${version} of the protocol.`,
  "terms-v2": terms,
  "delivery-v2": (body) => `${delivery(body)} The consent names both records by their hashes. ${valid(body)}`,
  folder: ({ name, files, feed }) => `The provider published the folder “${name}”, of ${count(files, "file")}, to feed ${feed}.`,
  withdrawal: (body) => `The provider withdrew dataset ${body.preparation} of feed ${body.feed}, so no report of it is owed.${because(body)}`,
  credit: (body) => `The provider cancelled what ${body.consumer} was charged for record ${body.charge}.${because(body)}`,
  skip: (body) => `${body.consumer} signed a statement that it passes over dataset ${body.preparation} of feed ${body.feed}. ${valid(body)}`,
  move: ({ former, successor }, signatures) =>
    `The streams, debts and records of ${former} go on under ${successor}. ` +
    ("former" in signatures
      ? "Both keys signed the move."
      : "The old key did not sign the move, so nothing that the new key does is evidence against the old key's holder."),
  "key-epoch": (body) => `Later copies on ${stream(body)} are marked under a fresh key.`,
  "feed-mark": ({ feed }) => `The provider changed the mark of feed ${feed}, from its next dataset on.`,
};

export const summary = (entry) =>
  novelty(entry) ? `This page does not know what an entry of ${novelty(entry)} means.` : SUMMARIES[entry.kind](entry.body, entry.signatures);
