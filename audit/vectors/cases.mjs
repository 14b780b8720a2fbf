// Each vector, with the verdict that docs/protocol.md demands.
import { getAddress, N, ZeroHash } from "ethers";
import { addressOf, chainOf, LINK, LOG_KEY, noteKey, ORIGIN, receipt, seeded, TARGET, TRUST, word } from "./issuer.mjs";

const PAYLOAD = "mmsi,lat\n1,40.7\n";
const stream = { feed: "ships", consumer: addressOf("consumer") };
const file = { payloadHash: seeded(PAYLOAD), nonce: seeded("nonce") };
const creator = addressOf("creator");
const stranger = addressOf("stranger");
const BODIES = {
  genesis: { version: 1, origin: ORIGIN, logKey: LOG_KEY.text, provider: TRUST.provider },
  "anchor-target": TARGET,
  feed: { feed: "ships", mark: { type: "opaque", version: 1 } },
  terms: { ...stream, window: 86400000, early: "hold", price: "12.50", currency: "USD", share: "10" },
  suspension: { ...stream, cause: "silence", missed: 4 },
  reinstatement: stream,
  closure: stream,
  preparation: { feed: "ships", name: 'häfen "1" 🚢.csv', size: PAYLOAD.length, ...file },
  delivery: { ...stream, ...file, provider: TRUST.provider, sealedHash: seeded("sealed"), preparation: 4, terms: 3, previous: null, key: seeded("key") },
  derivative: { creator, used: [4, 2], parent: null, ...file },
  distribution: { creator, recipient: addressOf("recipient"), derivative: 4, price: "100", currency: "USD", ...file },
};
const FIRST = { index: 0, prev: ZeroHash };

const signed = (kind, changes = {}, options = {}) => receipt(kind, { ...BODIES[kind], ...changes }, options);
const delivery = (options) => signed("delivery", {}, options);
const plain = delivery();
const anchored = delivery({ anchor: LINK });
const text = JSON.stringify(plain);
const nested = (depth) => (depth === 0 ? 1 : { a: nested(depth - 1) });
const withProof = (from, to) => ({ ...plain, proof: plain.proof.replace(from, to) });
const withLink = (changes) => ({ ...anchored, anchor: { ...LINK, ...changes } });
const withConsent = (change) => delivery({ tamper: ({ signatures }) => (signatures.consumer = change(signatures.consumer)) });
const onChain = (change) => ({ chain: chainOf(anchored, change) });

export const cases = [];
const add = (verdict, check) => (name, receipt, more) => cases.push({ name, receipt, trust: TRUST, ...more, verdict, check });
const verified = add("verified");
const unreadable = add("unreadable");
const wrong = (check, ...rest) => add("wrong", check)(...rest);
const undecided = (check, ...rest) => add("could-not-check", check)(...rest);

for (const kind of Object.keys(BODIES)) verified(`kind-${kind}`, signed(kind, {}, kind === "genesis" ? FIRST : {}));
verified("tree-of-one", signed("genesis", {}, { ...FIRST, size: 1 }));
verified("last-leaf", delivery({ index: 20 }));
verified("index-above-32-bits", delivery({ index: 2 ** 40 + 3, size: 2 ** 53 - 1 }));
verified("free-transfer", signed("distribution", { price: null, currency: null }));
verified("share-of-100", signed("terms", { share: "100.00" }));
verified("name-of-255-code-points", signed("preparation", { name: "🚢".repeat(255) }));
verified("markup-in-name", signed("preparation", { name: "<img src=x onerror=alert(1)>\u202evsc.exe" }));
verified("mark-8-deep", signed("feed", { mark: nested(8) }));
verified("mark-with-odd-keys", signed("feed", { mark: JSON.parse('{"__proto__":[-1,true,null],"10":"\\u001f\\u007f\\n","9":0,"\\uff5e":1,"🚢":2}') }));
verified("witness-signature", delivery({ lines: (note) => noteKey("witness", "witness.example").line(note) + LOG_KEY.line(note) }));
verified("right-payload", plain, { payload: PAYLOAD });
verified("saved-by-fetch", { entry: plain.entry, proof: plain.proof, file: "5-ships.csv" });
verified("respelled", text.replace('"index":5', '"ind\\u0065x":0.50e1').replace("1767225600000", "1.7672256E+12").replace("\u2014", "\\u2014"));
verified("checksummed-addresses", withLink({ contract: getAddress(TARGET.contract) }), { trust: { ...TRUST, provider: getAddress(TRUST.provider) } });

const ENCODINGS = {
  "utf8-bom": (json) => Buffer.from(`\ufeff${json}`),
  crlf: (json) => Buffer.from(json.replaceAll("\n", "\r\n")),
  "utf16le-bom": (json) => Buffer.from(`\ufeff${json}`, "utf16le"),
  "utf16be-bom": (json) => Buffer.from(`\ufeff${json}`, "utf16le").swap16(),
  utf16le: (json) => Buffer.from(json, "utf16le"),
  utf16be: (json) => Buffer.from(json, "utf16le").swap16(),
};
for (const [name, encode] of Object.entries(ENCODINGS)) {
  const save = (value) => encode(JSON.stringify(value, null, "\t"));
  verified(`saved-as-${name}`, save(signed("preparation")), { trust: save(TRUST) });
}

// The provider signs and logs each of these, so its form is its only fault.
for (const [name, kind, changes] of [
  ["unknown-kind", "refund", {}],
  ["unknown-field", "closure", { note: "x" }],
  ["upper-case-hex", "closure", { consumer: getAddress(stream.consumer) }],
  ["feed-name-with-line-feed", "closure", { feed: "ships\n" }],
  ["later-version", "genesis", { version: 2 }],
  ["chain-zero", "anchor-target", { chainId: 0 }],
  ["mark-9-deep", "feed", { mark: nested(9) }],
  ["window-zero", "terms", { window: 0 }],
  ["window-too-long", "terms", { window: 3650 * 86400000 + 1 }],
  ["share-above-100", "terms", { share: "100.000000000000000001" }],
  ["price-without-currency", "terms", { currency: null }],
  ["silence-without-delivery", "suspension", { missed: null }],
  ["name-with-slash", "preparation", { name: "../x" }],
  ["name-with-control-character", "preparation", { name: "a\u0085" }],
  ["name-too-long", "preparation", { name: "x".repeat(256) }],
  ["negative-size", "preparation", { size: -1 }],
  ["nothing-used", "derivative", { used: [] }],
  ["used-twice", "derivative", { used: [4, 4] }],
  ["parent-zero", "derivative", { parent: 0 }],
  ["transfer-to-self", "distribution", { recipient: creator }],
]) {
  wrong("form", name, signed(kind, changes));
}
wrong("form", "null-left-out", delivery({ tamper: ({ body }) => delete body.previous }));
wrong("form", "no-consent", delivery({ tamper: ({ signatures }) => delete signatures.consumer }));
wrong("form", "high-s", withConsent((s) => s.slice(0, 66) + word(N - BigInt(`0x${s.slice(66, 130)}`)) + (s.endsWith("b") ? "1c" : "1b")));
wrong("form", "v-as-0-or-1", withConsent((s) => s.slice(0, 130) + (s.endsWith("b") ? "00" : "01")));
wrong("form", "duplicate-key", text.replace('"index":5', '"index":6,"ind\\u0065x":5'));
wrong("form", "fraction-that-rounds", text.replace('"index":5', '"index":5.00000000000000000001'));
wrong("form", "integer-too-large", text.replace("1767225600000", "9007199254740992"));
wrong("form", "half-a-surrogate-pair", { ...plain, file: "\ud83d" });
wrong("form", "receipt-brings-own-key", { ...plain, logKey: LOG_KEY.text });
wrong("form", "proof-with-extra-line", withProof("index", "extra AAAA\nindex"));
wrong("form", "index-with-leading-zero", withProof("index 5", "index 05"));
wrong("form", "base64-unpadded", withProof("=\n", "\n"));
wrong("form", "base64-with-spare-bits", withProof(/(.)=\n/, (_, last) => `${String.fromCharCode(last.charCodeAt(0) + 1)}=\n`));
wrong("form", "checkpoint-unsigned", delivery({ lines: () => "" }));

wrong("provider-signature", "edited-entry", { ...plain, entry: { ...plain.entry, time: 1 } });
wrong("provider-signature", "other-provider", delivery({ signers: { provider: "stranger" } }));
wrong("provider-signature", "signed-for-another-log", delivery({ domain: noteKey("stranger").text }));
wrong("consumer-signature", "forged-consent", delivery({ signers: { consumer: "provider" } }));
wrong("consumer-signature", "signature-of-zeros", withConsent(() => `0x${word(0)}${word(0)}1b`));
wrong("creator-signature", "forged-report", signed("derivative", {}, { signers: { creator: "provider" } }));
wrong("recipient-signature", "forged-acceptance", signed("distribution", {}, { signers: { recipient: "creator" } }));
wrong("provider", "consent-to-another-provider", signed("delivery", { provider: stranger }));
wrong("genesis", "second-genesis", signed("genesis"));
wrong("genesis", "genesis-of-another-provider", signed("genesis", { provider: stranger }, FIRST));
wrong("genesis", "first-entry-is-no-genesis", signed("feed", {}, FIRST));
wrong("index", "logged-at-another-index", delivery({ position: 6 }));
wrong("inclusion", "index-outside-tree", delivery({ index: 21 }));
wrong("inclusion", "path-too-short", withProof(/.{43}=\n/, ""));
wrong("inclusion", "path-too-long", withProof(/.{43}=\n\n/, (last) => last.slice(0, -1) + last));
wrong("inclusion", "proof-of-another-entry", { ...plain, proof: signed("closure").proof });
wrong("origin", "other-origin", delivery({ origin: "other.example/log" }));
wrong("checkpoint-signature", "other-log-key", delivery({ lines: noteKey("stranger").line }));
wrong("checkpoint-signature", "one-bad-signature-of-two", delivery({ lines: (note) => LOG_KEY.line(note) + LOG_KEY.line("other") }));
wrong("checkpoint-signature", "other-size-with-same-path", withProof("\n21\n", "\n22\n"));
wrong("payload", "other-payload", plain, { payload: `${PAYLOAD}\n` });
undecided("payload", "payload-for-record-without-file", signed("closure"), { payload: PAYLOAD });

verified("anchor-not-checked", anchored);
verified("anchored", anchored, { ...onChain(), payload: PAYLOAD });
wrong("anchor-target", "untrusted-chain", withLink({ chainId: 1 }));
wrong("anchor-target", "untrusted-contract", withLink({ contract: stranger }));
wrong("anchor-target", "untrusted-account", withLink({ account: stranger }));
wrong("contract", "other-contract-code", anchored, onChain(({ answers }) => (answers.eth_getCode = "0x6000")));
wrong("anchor", "other-root-anchored", anchored, { chain: chainOf(signed("closure")) });
wrong("anchor", "other-size-anchored", anchored, onChain(({ log }) => (log.data = log.data.replace(word(21), word(22)))));
wrong("anchor", "event-of-another-contract", anchored, onChain(({ log }) => (log.address = stranger)));
wrong("anchor", "event-of-another-account", anchored, onChain(({ log }) => (log.topics[1] = `0x${word(stranger)}`)));
wrong("anchor", "transaction-reverted", anchored, onChain(({ mined }) => Object.assign(mined, { status: "0x0", logs: [] })));
wrong("payload", "wrong-outweighs-unknown", plain, { ...onChain(), payload: "" });
undecided("anchor", "not-anchored-yet", plain, onChain());
for (const [name, change] of Object.entries({
  "on-another-chain": ({ answers }) => (answers.eth_chainId = "0x1"),
  "lacks-the-contract": ({ answers }) => (answers.eth_getCode = "0x"),
  "lacks-the-transaction": ({ answers }) => (answers.eth_getTransactionReceipt = null),
  "lacks-the-block": ({ answers }) => (answers.eth_getBlockByNumber = null),
  "serves-a-removed-block": ({ mined }) => (mined.blockHash = seeded("other block")),
  "serves-a-removed-log": ({ log }) => (log.removed = true),
  "serves-another-transaction": ({ mined }) => (mined.transactionHash = seeded("other transaction")),
  "omits-the-logs": ({ mined }) => delete mined.logs,
  "cuts-the-event-short": ({ log }) => (log.data = log.data.slice(0, 66)),
})) {
  undecided("anchor", `endpoint-${name}`, anchored, onChain(change));
}

unreadable("empty", "");
unreadable("cut-short", text.slice(0, -1));
unreadable("two-receipts", text + text);
unreadable("comment", `// receipt\n${text}`);
unreadable("trailing-comma", `${text.slice(0, -1)},}`);
unreadable("17-deep", { ...plain, file: nested(16) });
unreadable("windows-1252", Buffer.from(text.replace("\u2014", "\x97"), "latin1"));
unreadable("garbled-by-code-page-437", text.replace("\u2014", "ΓÇö"));
unreadable("garbled-to-ascii", text.replace("\u2014", "???"));
unreadable("files-swapped", TRUST, { trust: plain });
unreadable("trust-duplicate-key", plain, { trust: JSON.stringify(TRUST).replace("{", `{"provider":"${stranger}",`) });
unreadable("trust-later-version", plain, { trust: { ...TRUST, version: 2 } });
unreadable("trust-other-origin", plain, { trust: { ...TRUST, origin: "other.example/log" } });
unreadable("trust-wrong-key-id", plain, { trust: { ...TRUST, logKey: LOG_KEY.text.replace(/\+.{8}/, "+00000000") } });
unreadable("trust-wrong-checksum", plain, { trust: { ...TRUST, provider: getAddress(TRUST.provider).replace(/[A-F]/, (digit) => digit.toLowerCase()) } });
