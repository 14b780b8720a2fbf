// What each kind of entry says, in plain words.
import * as format from "../format.mjs";
import { code, feedLink, link, quoted, recordLink, streamHref, time, warning } from "../widgets.mjs";
import { termsFacts } from "./terms.mjs";

export const recordLinks = (ids) => ids.map((id, i) => [i > 0 && ", ", recordLink(id)]);

export const moveCaveat = (former, successor) =>
  warning("The key of ", code(former), " did not sign the move to ", code(successor), ", so nothing that the new key does is evidence against the old key's holder.");

const feedFact = ({ feed }) => ({ Feed: feedLink(feed) });
const reasonFact = ({ reason }) => ({ Reason: reason === null ? "None given" : quoted(reason) });
const validityFacts = ({ signed, expires }) => (signed === undefined ? {} : { Signed: time(signed), "Signature usable until": time(expires) });
const streamFacts = (body) => ({ ...feedFact(body), Consumer: link(streamHref(body), code(body.consumer)) });

/** For each base kind, a function from the body and the signatures to a sentence and the facts. */
const WORDS = {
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
  preparation: (body) => [body.files ? "The provider published a folder as one dataset." : "The provider published a dataset.", {
    ...feedFact(body),
    [body.files ? "Folder" : "File"]: quoted(body.name),
    Size: [format.bytes(body.size), body.files && ` in ${format.count(body.files, "file")}`],
    [body.files ? "Folder hash" : "SHA-256"]: code(body.payloadHash),
  }],
  delivery: (body) => ["A consumer signed for its sealed copy of a dataset, and got the key with this record.", {
    ...streamFacts(body),
    Dataset: recordLink(body.preparation),
    Terms: recordLink(body.terms),
    "Previous delivery": body.previous && recordLink(body.previous),
    "SHA-256 of the copy": code(body.payloadHash),
    "SHA-256, sealed": code(body.sealedHash),
    ...validityFacts(body),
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
  upgrade: (body) => [`The provider upgraded the log. From here on it may hold records of version ${body.version}, which older tools cannot check.`, { Version: body.version }],
  withdrawal: (body) => ["The provider withdrew a dataset. It is never offered or downloaded again, and no report is owed for it.",
    { ...feedFact(body), Dataset: recordLink(body.preparation), ...reasonFact(body) }],
  credit: (body) => ["The provider cancelled a charge. Statements show both lines.",
    { Consumer: code(body.consumer), Charge: recordLink(body.charge), ...reasonFact(body) }],
  skip: (body) => ["A consumer passed over a dataset. That costs nothing, and forgives no report that it owes.",
    { ...streamFacts(body), Dataset: recordLink(body.preparation), ...validityFacts(body) }],
  move: (body, signatures) => ["A consumer's streams, debts and records go on under a new address. The old key can do nothing more.", {
    "Old address": code(body.former),
    "New address": code(body.successor),
    "The old key": signatures.former ? "Signed the move too" : moveCaveat(body.former, body.successor),
    ...validityFacts(body),
  }],
  "key-epoch": (body) => ["The provider started a new key epoch: this stream's later copies are marked with a fresh key.", streamFacts(body)],
  "feed-mark": (body) => ["The provider changed a feed's mark, from its next dataset on.", { ...feedFact(body), Fingerprint: format.mark(body.mark) }],
};

/** A server that is newer than this page may hold kinds that it lacks. */
export const describe = ({ kind, body, signatures }) =>
  WORDS[format.baseKind(kind)]?.(body, signatures) ?? ["This console does not know this kind of record. Its receipt has all of it.", {}];

/** What a role's signature stands for. */
export function signedFor(role, kind) {
  if (role === "provider") return "Signed the whole record, with its time and its place in the log.";
  if (role === "consumer") return kind === "skip" ? "Signed to pass over this dataset." : "Signed for this copy, on these terms.";
  if (role === "former") return "Signed to hand all that it had to the new address.";
  if (role === "successor") return "Signed to take over from the old address, debts included.";
  if (role === "recipient") return "Signed to accept the derivative.";
  return kind === "derivative" ? "Signed that it built this from these deliveries." : "Signed to hand the derivative over.";
}
