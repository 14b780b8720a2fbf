// Each vector, with the verdict that docs/protocol.md demands.
import { getAddress, N, ZeroHash } from "ethers";
import { addressOf, chainOf, LINK, LOG_KEY, noteKey, ORIGIN, receipt, seeded, TARGET, TIME, TRUST, word } from "./issuer.mjs";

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
const WEEK = 7 * 86400000;
const MANIFEST = `attestream-folder-v1\n${["./a.csv", "./b/c.csv"].map((path) => `${file.payloadHash.slice(2)}  ${path}\0`).join("")}`;
const validity = { signed: TIME - 1000, expires: TIME + 3600000 };
const binding = { preparationHash: seeded("preparation"), termsHash: seeded("terms"), ...validity };
const licence = { hash: seeded("licence"), title: "Training only; no redistribution" };
const noScope = { licence: null, from: null, until: null };
const BODIES_V2 = {
  upgrade: { version: 2 },
  "terms-v2": { ...BODIES.terms, licence, from: 2, until: TIME + WEEK },
  "delivery-v2": { ...BODIES.delivery, ...binding },
  folder: { ...BODIES.preparation, name: "ports", size: 2 * PAYLOAD.length, payloadHash: seeded(MANIFEST), files: 2 },
  withdrawal: { feed: "ships", preparation: 4, reason: "Published by mistake" },
  credit: { consumer: stream.consumer, charge: 4, reason: "Billed twice" },
  skip: { ...stream, ...file, preparation: 4, preparationHash: binding.preparationHash, ...validity },
  move: { former: addressOf("former"), successor: addressOf("successor"), ...validity, nonce: file.nonce },
  "key-epoch": stream,
  "feed-mark": BODIES.feed,
};
const FIRST = { index: 0, prev: ZeroHash };

const signed = (kind, changes = {}, options = {}) => receipt(kind, { ...(BODIES[kind] ?? BODIES_V2[kind]), ...changes }, options);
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

undecided("version", "unknown-kind", signed("refund"));
undecided("version", "later-version", signed("genesis", { version: 2 }));

// The provider signs and logs each of these, so its form is its only fault.
for (const [name, kind, changes] of [
  ["unknown-field", "closure", { note: "x" }],
  ["upper-case-hex", "closure", { consumer: getAddress(stream.consumer) }],
  ["feed-name-with-line-feed", "closure", { feed: "ships\n" }],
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

// Version 2. These come last, since vectors with the same content share the first one's file.
const COSIGNED = { also: ["former"] };
const relabelled = (kind, label) => signed(kind, {}, { tamper: (entry) => (entry.kind = label) });
const altered = (kind, changes, options) => signed(kind, {}, { ...options, tamper: ({ body }) => Object.assign(body, changes) });
const withSignatures = (kind, changes) => signed(kind, {}, { tamper: ({ signatures }) => Object.assign(signatures, changes) });
const anySignature = plain.entry.signatures.consumer;

for (const kind of Object.keys(BODIES_V2)) verified(`kind-${kind}`, signed(kind));
verified("move-signed-by-both", signed("move", {}, COSIGNED));
verified("terms-with-only-a-licence", signed("terms-v2", { ...noScope, licence }));
verified("terms-from-the-first-dataset", signed("terms-v2", { ...noScope, from: 0 }));
verified("terms-with-only-an-end", signed("terms-v2", { ...noScope, until: TIME }));
verified("consent-for-7-days", signed("delivery-v2", { signed: TIME, expires: TIME + WEEK }));
verified("consent-for-1-ms", signed("delivery-v2", { signed: TIME, expires: TIME + 1 }));
verified("withdrawal-without-reason", signed("withdrawal", { reason: null }));
verified("credit-without-reason", signed("credit", { reason: null }));
verified("reason-of-200-code-points", signed("credit", { reason: "🚢".repeat(200) }));
verified("markup-in-reason", signed("withdrawal", { reason: "<img src=x onerror=alert(1)>\u202e" }));
verified("folder-manifest", signed("folder"), { payload: MANIFEST });
verified("skipped-master", signed("skip"), { payload: PAYLOAD });
wrong("payload", "one-file-of-a-folder", signed("folder"), { payload: PAYLOAD });

for (const [name, kind, changes] of [
  ["upgrade-to-version-1", "upgrade", { version: 1 }],
  ["upgrade-to-a-string", "upgrade", { version: "3" }],
  ["terms-v2-with-nothing-new", "terms-v2", noScope],
  ["terms-with-null-licence", "terms", { licence: null }],
  ["terms-v2-share-above-100", "terms-v2", { share: "101" }],
  ["terms-v2-price-without-currency", "terms-v2", { currency: null }],
  ["licence-without-title", "terms-v2", { licence: { hash: licence.hash } }],
  ["licence-with-its-text", "terms-v2", { licence: { ...licence, text: "x" } }],
  ["licence-title-empty", "terms-v2", { licence: { ...licence, title: "" } }],
  ["licence-title-too-long", "terms-v2", { licence: { ...licence, title: "x".repeat(201) } }],
  ["first-dataset-as-a-word", "terms-v2", { from: "first" }],
  ["negative-end-date", "terms-v2", { until: -1 }],
  ["folder-of-no-files", "folder", { files: 0 }],
  ["folder-name-with-slash", "folder", { name: "a/b" }],
  ["withdrawal-reason-too-long", "withdrawal", { reason: "x".repeat(201) }],
  ["credit-reason-too-long", "credit", { reason: "x".repeat(201) }],
  ["reason-empty", "credit", { reason: "" }],
  ["reason-of-two-lines", "withdrawal", { reason: "a\nb" }],
  ["move-to-the-same-address", "move", { former: addressOf("successor") }],
  ["key-epoch-with-its-key", "key-epoch", { key: seeded("key") }],
  ["feed-mark-9-deep", "feed-mark", { mark: nested(9) }],
  ...["delivery-v2", "skip", "move"].flatMap((kind) => [
    [`${kind}-expires-when-signed`, kind, { expires: validity.signed }],
    [`${kind}-for-over-7-days`, kind, { expires: validity.signed + WEEK + 1 }],
  ]),
]) {
  wrong("form", name, signed(kind, changes));
}
for (const [first, second] of [["terms", "terms-v2"], ["delivery", "delivery-v2"], ["preparation", "folder"]]) {
  wrong("form", `${second}-body-as-${first}`, relabelled(second, first));
  wrong("form", `${first}-body-as-${second}`, relabelled(first, second));
}
for (const [kind, field] of [["terms-v2", "until"], ["delivery-v2", "termsHash"], ["withdrawal", "reason"], ["credit", "reason"]]) {
  wrong("form", `${kind}-with-a-field-left-out`, signed(kind, {}, { tamper: ({ body }) => delete body[field] }));
}
wrong("form", "skip-unsigned", signed("skip", {}, { tamper: ({ signatures }) => delete signatures.consumer }));
wrong("form", "move-signed-by-the-old-key-alone", signed("move", {}, { ...COSIGNED, tamper: ({ signatures }) => delete signatures.successor }));
wrong("form", "move-with-a-null-signature", withSignatures("move", { former: null }));
wrong("form", "credit-with-a-second-signature", withSignatures("credit", { consumer: anySignature }));

wrong("consumer-signature", "forged-consent-v2", signed("delivery-v2", {}, { signers: { consumer: "provider" } }));
wrong("consumer-signature", "consent-v1-as-v2", withSignatures("delivery-v2", { consumer: anySignature }));
wrong("consumer-signature", "consent-v2-as-v1", withConsent(() => signed("delivery-v2").entry.signatures.consumer));
wrong("consumer-signature", "consent-moved-to-other-terms", altered("delivery-v2", { termsHash: seeded("other") }));
wrong("consumer-signature", "consent-moved-to-another-dataset", altered("delivery-v2", { preparationHash: seeded("other") }));
wrong("consumer-signature", "consent-back-dated", altered("delivery-v2", { signed: validity.signed - 1 }));
wrong("consumer-signature", "consent-extended", altered("delivery-v2", { expires: validity.expires + 1 }));
wrong("provider", "consent-v2-to-another-provider", signed("delivery-v2", { provider: stranger }));
wrong("consumer-signature", "forged-skip", signed("skip", {}, { signers: { consumer: "provider" } }));
wrong("consumer-signature", "skip-moved-to-another-feed", altered("skip", { feed: "planes" }));
wrong("successor-signature", "forged-move", signed("move", {}, { signers: { successor: "provider" } }));
wrong("successor-signature", "move-with-forged-new-key", signed("move", {}, { ...COSIGNED, signers: { successor: "former" } }));
wrong("former-signature", "move-with-forged-old-key", signed("move", {}, { ...COSIGNED, signers: { former: "successor" } }));
wrong("successor-signature", "move-of-another-party", altered("move", { former: stranger }));
const cosigned = signed("move", {}, COSIGNED);
const { provider, successor } = cosigned.entry.signatures;
wrong("provider-signature", "move-stripped-of-a-signature", { ...cosigned, entry: { ...cosigned.entry, signatures: { provider, successor } } });
wrong("provider-signature", "forged-credit", signed("credit", {}, { signers: { provider: "consumer" } }));
wrong("genesis", "first-entry-is-an-upgrade", signed("upgrade", {}, FIRST));

const refund = (options) => signed("refund", { amount: "1", payloadHash: seeded("other") }, options);
undecided("version", "later-upgrade", signed("upgrade", { version: 3, features: ["x"] }));
undecided("version", "later-genesis", signed("genesis", { version: 3 }, FIRST));
undecided("version", "unknown-kind-with-unknown-role", refund({ tamper: ({ signatures }) => (signatures.notary = "x") }));
undecided("version", "unknown-kind-with-payload", refund(), { payload: PAYLOAD });
undecided("version", "unknown-kind-named-constructor", receipt("constructor", {}));
undecided("version", "unknown-kind-anchored", refund({ anchor: LINK }), { chain: chainOf(refund()) });
wrong("provider-signature", "unknown-kind-forged", refund({ signers: { provider: "stranger" } }));
wrong("provider-signature", "later-upgrade-forged", signed("upgrade", { version: 3 }, { signers: { provider: "stranger" } }));
wrong("inclusion", "unknown-kind-not-in-the-tree", { ...refund(), proof: plain.proof });
wrong("checkpoint-signature", "unknown-kind-under-another-log-key", refund({ lines: noteKey("stranger").line }));
wrong("genesis", "unknown-first-entry-follows-another", refund({ index: 0 }));
wrong("form", "unknown-kind-without-a-body", receipt("refund", null));
wrong("form", "unknown-kind-with-a-wider-envelope", refund({ tamper: (entry) => (entry.note = "x") }));
wrong("form", "unknown-kind-unsigned", { ...refund(), entry: { ...refund().entry, signatures: {} } });

undecided("time", "dated-in-the-year-9999", signed("suspension", {}, { time: Date.UTC(9999, 0) }));
undecided("time", "dated-at-the-largest-integer", signed("suspension", {}, { time: 2 ** 53 - 1 }));
wrong("consumer-signature", "forged-and-dated-ahead", delivery({ time: Date.UTC(9999, 0), signers: { consumer: "provider" } }));
