// Verifies a receipt by the steps of docs/protocol.md. It knows nothing of the page.
import { chainChecks } from "./anchor.mjs";
import { isAuthentic, readLogKey } from "./checkpoint.mjs";
import { conclude, equal, failed, passed, skipped, unknown } from "./checks.mjs";
import { checkEntryForm, parties, signer } from "./entry.mjs";
import { isObject, Malformed, readJson } from "./json.mjs";
import { climb, readProof } from "./proof.mjs";
import { anyCaseAddress, anyCaseBytes32, anything, form, listOf, nullable, object, positive, text } from "./values.mjs";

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
  return body.payloadHash
    ? equal("payload", "the file's SHA-256", body.payloadHash, found)
    : unknown("payload", `a ${kind} record is not about a file`);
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

/** `payloadHash` and `call`, an RPC endpoint, may be null. */
export async function verify(receipt, trust, payloadHash, call) {
  if (receipt.flaw) {
    const checks = [failed("form", receipt.flaw)];
    return { ...conclude(checks), checks };
  }
  const { entry, proof } = receipt;
  const path = climb(entry, proof);
  const checks = [
    passed("form", "the receipt is well-formed"),
    ...["provider", ...parties(entry)].map((role) => signatureCheck(entry, role, trust)),
    (entry.kind === "genesis" || entry.index === 0) && genesisCheck(entry, trust),
    entry.kind === "delivery" && equal("provider", "the consent's provider", trust.provider, entry.body.provider),
    equal("index", "the proof's index", entry.index, proof.index),
    path.problem
      ? failed("inclusion", `the entry is not in the proof's tree: ${path.problem}`)
      : passed("inclusion", `the entry is in the tree of ${path.size} with root ${path.root}`),
    equal("origin", "the checkpoint's log", trust.key.origin, proof.checkpoint.origin),
    isAuthentic(proof.checkpoint, trust.key)
      ? passed("checkpoint-signature", "signed by the trusted log key")
      : failed("checkpoint-signature", `the checkpoint is not signed by log key ${trust.key.text}`),
    payloadHash && payloadCheck(entry, payloadHash),
    ...(await anchorChecks(receipt, trust, call)),
  ].filter(Boolean);
  return { ...conclude(checks), checks, entry, path };
}
