// Verifies a receipt by the steps of docs/protocol.md. It knows nothing of the page.
import { chainChecks } from "./anchor.mjs";
import { isAuthentic, readLogKey } from "./checkpoint.mjs";
import { conclude, equal, failed, passed, skipped, unknown } from "./checks.mjs";
import { checkEntryForm, novelty, parties, signer } from "./entry.mjs";
import { isObject, Malformed, readJson } from "./json.mjs";
import { climb, readProof } from "./proof.mjs";
import { anyCaseAddress, anyCaseBytes32, anything, form, listOf, nullable, object, positive, text } from "./values.mjs";
import { instant } from "./words.mjs";

const TOLERANCE_MINUTES = 5;

const TARGET = { chainId: positive, contract: anyCaseAddress, account: anyCaseAddress };
const TRUST = object({
  version: form("1, which this page reads; get a newer page", (version) => version === 1),
  origin: text,
  logKey: text,
  provider: anyCaseAddress,
  anchors: listOf(object(TARGET)),
});
const RECEIPT = object({
  entry: checkEntryForm,
  proof: text,
  anchor: nullable(object({ ...TARGET, transaction: anyCaseBytes32 })),
  file: anything,
});

/** Every proof holds a dash outside ASCII, which shows whether the file went through a code page. */
const GARBLED_DASH = /=\n\n(\?|[^\0-\x7f\u2014])/;

const lowerCase = (link) =>
  Object.fromEntries(Object.entries(link).map(([name, value]) => [name, typeof value === "string" ? value.toLowerCase() : value]));
const describe = ({ chainId, contract, account }) => `contract ${contract} on chain ${chainId}, sent by ${account}`;

export function readTrust(bytes) {
  const { value, flaw } = readJson(bytes);
  if (flaw) throw new Malformed(flaw);
  TRUST(value, "trust");
  return { key: readLogKey(value), provider: value.provider.toLowerCase(), anchors: value.anchors.map(lowerCase) };
}

/** Throws if the bytes are no receipt at all. One with malformed values has a `flaw`, and is wrong. */
export function readReceipt(bytes) {
  const { value, flaw } = readJson(bytes);
  if (!isObject(value) || !("entry" in value && "proof" in value)) {
    throw new Malformed(flaw ?? 'expected a JSON object with the fields "entry" and "proof"');
  }
  if (flaw) return { flaw };
  const garbled = typeof value.proof === "string" && GARBLED_DASH.test(value.proof);
  try {
    RECEIPT({ anchor: null, file: null, ...value }, "receipt");
    return { entry: value.entry, proof: readProof(value.proof), link: value.anchor ? lowerCase(value.anchor) : null };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    if (garbled) throw new Malformed("its text was garbled by a change of encoding; get the receipt again and save it as UTF-8");
    return { flaw: error.message };
  }
}

function signatureCheck(entry, role, trust) {
  const expected = role === "provider" ? trust.provider : entry.body[role];
  const found = signer(entry, role, trust.key.text);
  return found === expected
    ? passed(`${role}-signature`, `signed by ${found}`)
    : failed(`${role}-signature`, `the ${role} did not sign this: expected signer ${expected}, found ${found ?? "none"}`);
}

function genesisCheck({ index, prev, kind, body }, { key, provider }) {
  return kind === "genesis" && index === 0 && BigInt(prev) === 0n && body.logKey === key.text && body.provider === provider
    ? passed("genesis", "the log starts with the trusted log key and provider")
    : failed("genesis", `the genesis entry must be entry 0, follow nothing, and name log key ${key.text} and provider ${provider}`);
}

function payloadCheck({ kind, body }, found) {
  if (novelty({ kind, body })) return unknown("payload", "it is not known which file the record is about");
  return body.payloadHash
    ? equal("payload", "the file's SHA-256", body.payloadHash, found)
    : unknown("payload", `a ${kind} record is not about a file`);
}

/** The verifier's clock may be the wrong one, so a time ahead of it accuses nobody. */
function timeCheck({ time }, now) {
  if (time <= now + TOLERANCE_MINUTES * 60_000) return passed("time", `the entry is dated ${instant(time)}, which your clock allows`);
  const problem = `the entry is dated ${instant(time)}, more than ${TOLERANCE_MINUTES} minutes after your clock's ${instant(now)}`;
  return unknown("time", `${problem}; if your clock is right, the provider dated it ahead`);
}

function contentChecks(entry, trust) {
  return [
    passed("form", "the receipt is well-formed"),
    ...["provider", ...parties(entry)].map((role) => signatureCheck(entry, role, trust)),
    (entry.kind === "genesis" || entry.index === 0) && genesisCheck(entry, trust),
    ["delivery", "delivery-v2"].includes(entry.kind) && equal("provider", "the consent's provider", trust.provider, entry.body.provider),
  ];
}

/** What holds for an entry of any kind and version. */
function envelopeChecks(entry, trust) {
  return [
    passed("form", "the receipt's envelope is well-formed"),
    unknown("version", `entry ${entry.index} has ${novelty(entry)}, which this page does not know; update this tool`),
    signatureCheck(entry, "provider", trust),
    entry.index === 0 && BigInt(entry.prev) !== 0n && failed("genesis", "entry 0 must follow nothing"),
  ];
}

async function anchorChecks({ link, proof }, trust, call) {
  const notAsked = skipped("anchor", "the anchor was not checked, as no RPC endpoint was given");
  if (!link) return [call ? unknown("anchor", "the receipt is not anchored yet; get it again after the next anchor") : notAsked];
  if (!trust.anchors.map(describe).includes(describe(link))) {
    const advice = "if the provider added it, get its new trust file";
    return [failed("anchor-target", `the receipt points to ${describe(link)}, which is not in the trust file; ${advice}`)];
  }
  const onChain = call ? await chainChecks(call, link, proof.checkpoint) : [notAsked];
  return [passed("anchor-target", `the trust file names ${describe(link)}`), ...onChain];
}

/** `payloadHash` and `call`, an RPC endpoint, may be null. `now` is in Unix milliseconds. */
export async function verify(receipt, trust, payloadHash, call, now) {
  if (receipt.flaw) {
    const checks = [failed("form", receipt.flaw)];
    return { ...conclude(checks), checks };
  }
  const { entry, proof } = receipt;
  const path = climb(entry, proof);
  const checks = [
    ...(novelty(entry) ? envelopeChecks : contentChecks)(entry, trust),
    equal("index", "the proof's index", entry.index, proof.index),
    path.problem
      ? failed("inclusion", `the entry is not in the proof's tree: ${path.problem}`)
      : passed("inclusion", `the entry is in the tree of ${path.size} with root ${path.root}`),
    equal("origin", "the checkpoint's log", trust.key.origin, proof.checkpoint.origin),
    isAuthentic(proof.checkpoint, trust.key)
      ? passed("checkpoint-signature", "signed by the trusted log key")
      : failed("checkpoint-signature", `the checkpoint is not signed by log key ${trust.key.text}`),
    timeCheck(entry, now),
    payloadHash && payloadCheck(entry, payloadHash),
    ...(await anchorChecks(receipt, trust, call)),
  ].filter(Boolean);
  return { ...conclude(checks), checks, entry, path };
}
