// What each kind of entry says, in plain words.
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { href } from "../navigation.mjs";
import { code, link, recordLink, streamHref } from "../widgets.mjs";
import { EARLY } from "./stream-dialogs.mjs";

export const recordLinks = (ids) => ids.map((id, i) => [i > 0 && ", ", recordLink(id)]);

export const termsFacts = ({ window, early, price, currency, share }) => ({
  "Time to report": format.duration(window),
  "While a report is due": EARLY[early],
  "Price per delivery": price === null ? "None" : `${price} ${currency}`,
  "Share of sales": share === null ? "None" : `${share}%`,
});

const feedFact = ({ feed }) => ({ Feed: link(href("/", { feed }), feed) });
const streamFacts = (body) => ({ ...feedFact(body), Consumer: link(streamHref(body), code(body.consumer)) });

/** For each kind, a function from the body to a sentence and the facts. */
export const WORDS = {
  genesis: (body) => ["This record starts the log, and fixes who may sign it.",
    { Origin: body.origin, Provider: code(body.provider), "Log key": code(body.logKey), "Format version": body.version }],
  "anchor-target": (body) => ["From here on, the log's roots go to this contract.",
    { Chain: body.chainId, Contract: code(body.contract), "Sent from": code(body.account) }],
  feed: (body) => ["The provider created a feed.", { ...feedFact(body), Fingerprint: format.mark(body.mark) }],
  terms: (body) => ["The provider set a stream's terms, which apply from its next delivery on.", { ...streamFacts(body), ...termsFacts(body) }],
  suspension: (body) => [
    body.missed === null ? "The provider suspended a stream." : "The gate suspended a stream, because a delivery was not reported in time.",
    { ...streamFacts(body), "Missed delivery": body.missed && recordLink(body.missed) }],
  reinstatement: (body) => ["The provider reinstated a stream, and forgave the reports that it owed.", streamFacts(body)],
  closure: (body) => ["The provider closed a stream.", streamFacts(body)],
  preparation: (body) => ["The provider published a dataset.",
    { ...feedFact(body), File: h("bdi", {}, body.name), Size: format.bytes(body.size), "SHA-256": code(body.payloadHash) }],
  delivery: (body) => ["A consumer signed for its sealed copy of a dataset, and got the key with this record.", {
    ...streamFacts(body),
    Dataset: recordLink(body.preparation),
    Terms: recordLink(body.terms),
    "Previous delivery": body.previous && recordLink(body.previous),
    "SHA-256 of the copy": code(body.payloadHash),
    "SHA-256, sealed": code(body.sealedHash),
  }],
  derivative: (body) => ["A consumer reported what it built. That proves that it signed this hash, not that it trained a model.", {
    Creator: code(body.creator),
    "Deliveries used": recordLinks(body.used),
    "Built on": body.parent && recordLink(body.parent),
    "SHA-256": code(body.payloadHash),
  }],
  distribution: (body) => ["A creator passed a derivative to a recipient.", {
    Creator: code(body.creator),
    Recipient: code(body.recipient),
    Derivative: recordLink(body.derivative),
    Price: body.price === null ? "None" : `${body.price} ${body.currency}`,
    "SHA-256": code(body.payloadHash),
  }],
};

/** What a role's signature stands for. */
export function signedFor(role, kind) {
  if (role === "provider") return "Signed the whole record, with its time and its place in the log.";
  if (role === "consumer") return "Signed for this copy, on these terms.";
  if (role === "recipient") return "Signed to accept the derivative.";
  return kind === "derivative" ? "Signed that it built this from these deliveries." : "Signed to hand the derivative over.";
}
