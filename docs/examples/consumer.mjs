// A consumer that needs only ethers and Node 20: it takes its next dataset and reports on it.
//
//   ATTESTREAM_PRIVATE_KEY=0x... node consumer.mjs SERVER TRUST_FILE FEED OUT_DIR
//
// It holds files in memory to stay short. Stream them if they are large.
import { createDecipheriv, createPublicKey, verify } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Wallet, concat, hexlify, getBytes, randomBytes, sha256, verifyTypedData } from "ethers";

const [server, trustFile, feed, out] = process.argv.slice(2);
if (!out || !process.env.ATTESTREAM_PRIVATE_KEY) {
  console.error("usage: ATTESTREAM_PRIVATE_KEY=0x... node consumer.mjs SERVER TRUST_FILE FEED OUT_DIR");
  process.exit(2);
}
const wallet = new Wallet(process.env.ATTESTREAM_PRIVATE_KEY);
const me = wallet.address.toLowerCase();
const trust = JSON.parse(readFileSync(trustFile, "utf8"));
const domain = { name: "Attestream", version: "1", salt: sha256(Buffer.from(trust.logKey)) };

/** Turns a type as the protocol writes it into the form that ethers takes. */
function struct(text) {
  const [name, members] = text.split(/[()]/);
  const pairs = members.split(",").map((member) => member.split(" "));
  return { [name]: pairs.map(([type, name]) => ({ type, name })) };
}
const ENTRY = struct("Entry(uint64 index,uint64 time,bytes32 prev,string kind,bytes32 content)");
const CONSENT = struct(
  "Consent(address provider,address consumer,bytes32 payloadHash,bytes32 sealedHash,uint64 preparation,uint64 terms,bytes32 nonce)",
);
const REPORT = struct("Report(address creator,bytes32 payloadHash,uint64[] used,uint64 parent,bytes32 nonce)");

function expect(found, expected, what) {
  if (found !== expected) throw new Error(`${what}: expected ${expected}, found ${found}`);
}

/** RFC 8785, for JSON whose numbers are safe integers. */
function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  return `{${Object.keys(value).sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
}

/** The size and root of a checkpoint that the trusted log key signed. */
function openCheckpoint(note) {
  const [text, signatures] = note.split("\n\n");
  const [origin, size, root] = text.split("\n");
  const [, id, key] = trust.logKey.match(/^[^+]+\+([^+]+)\+(.+)$/);
  const x = Buffer.from(key, "base64").subarray(1).toString("base64url");
  const publicKey = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
  const ours = signatures
    .split("\n")
    .filter((line) => line.startsWith(`\u2014 ${trust.origin} `))
    .map((line) => Buffer.from(line.split(" ")[2], "base64"))
    .filter((bytes) => bytes.toString("hex", 0, 4) === id);
  const valid = (bytes) => verify(null, Buffer.from(`${text}\n`), publicKey, bytes.subarray(4));
  expect(origin, trust.origin, "the checkpoint's origin");
  expect(ours.length > 0 && ours.every(valid), true, "the checkpoint is signed");
  return { size: BigInt(size), root: hexlify(Buffer.from(root, "base64")) };
}

/** Checks that the provider signed the entry and put it in its log. `attestream verify` also checks the anchor. */
function checkReceipt({ entry, proof }, kind) {
  expect(entry.kind, kind, "the record's kind");
  const content = sha256(Buffer.from(canonical({ ...entry, signatures: { ...entry.signatures, provider: "" } })));
  const signer = verifyTypedData(domain, ENTRY, { ...entry, content }, entry.signatures.provider);
  expect(signer.toLowerCase(), trust.provider, "the entry's signer");

  const split = proof.indexOf("\n\n");
  const [header, index, ...path] = proof.slice(0, split).split("\n");
  const { size, root } = openCheckpoint(proof.slice(split + 2));
  expect(`${header} ${index}`, `c2sp.org/tlog-proof@v1 index ${entry.index}`, "the proof's heading");
  expect(entry.index < size, true, "the checkpoint covers the entry");
  const next = () => Buffer.from(path.shift(), "base64");
  let hash = sha256(concat(["0x00", Buffer.from(canonical(entry))]));
  for (let i = BigInt(entry.index), n = size - 1n; n > 0n; i /= 2n, n /= 2n) {
    if (i % 2n === 1n) hash = sha256(concat(["0x01", next(), hash]));
    else if (i < n) hash = sha256(concat(["0x01", hash, next()]));
  }
  expect(path.length, 0, "hashes left in the proof");
  expect(hash, root, "the root");
  return entry;
}

let token;
async function call(method, path, body) {
  const response = await fetch(new URL(path, server), {
    method,
    headers: {
      ...(token && { Authorization: `Bearer ${token}` }),
      ...(body && { "Content-Type": "application/json" }),
    },
    body: body && JSON.stringify(body),
  });
  if (response.ok) return response;
  const problem = await response.json();
  throw new Error(`${problem.code}: ${problem.detail}`);
}
const get = async (path) => (await call("GET", path)).json();
const post = async (path, body) => (await call("POST", path, body)).json();

/** Signs and sends a statement, then checks and saves its receipt. */
async function submit(path, kind, type, fields) {
  const statement = { ...fields, nonce: hexlify(randomBytes(32)) };
  const receipt = await post(path, { statement, signature: await wallet.signTypedData(domain, type, statement) });
  const entry = checkReceipt(receipt, kind);
  for (const [name, value] of Object.entries(fields)) {
    expect(canonical(entry.body[name] ?? 0), canonical(value), `the recorded ${name}`);
  }
  writeFileSync(join(out, `${entry.index}.receipt.json`), JSON.stringify(receipt, null, 2));
  return entry;
}

async function main() {
  mkdirSync(out, { recursive: true });

  // Sign in, but only with a message meant for this server and this log.
  const { message } = await post("/v1/sign-in/challenge", { address: me });
  const lines = message.split("\n");
  expect(lines[0], `${new URL(server).host} wants you to sign in with your Ethereum account:`, "the challenge");
  expect(lines[3], `Sign in to the Attestream log ${trust.origin}`, "the challenge");
  ({ token } = await post("/v1/sign-in", { message, signature: await wallet.signMessage(message) }));

  // Take the offer. Consent says that we hold the sealed file and accept the terms, so look at both first.
  const { payloadHash, sealedHash, preparation, terms } = await post(`/v1/feeds/${feed}/offers`);
  const sealed = Buffer.from(await (await call("GET", `/v1/offers/${sealedHash}/file`)).arrayBuffer());
  expect(sha256(sealed), sealedHash, "the sealed file's hash");
  const agreed = checkReceipt(await get(`/v1/records/${terms}`), "terms");
  expect(`${agreed.index} ${agreed.body.feed} ${agreed.body.consumer}`, `${terms} ${feed} ${me}`, "the terms");
  console.error(`terms: ${canonical(agreed.body)}`);

  // Sign for it. The receipt holds the key.
  const consent = { provider: trust.provider, consumer: me, payloadHash, sealedHash, preparation, terms };
  const delivery = await submit("/v1/deliveries", "delivery", CONSENT, consent);
  writeFileSync(join(out, `${delivery.index}.sealed`), sealed); // The evidence, should the key not fit.
  const cipher = createDecipheriv("aes-256-ctr", getBytes(delivery.body.key), Buffer.alloc(16));
  const payload = Buffer.concat([cipher.update(sealed), cipher.final()]);
  expect(sha256(payload), payloadHash, "the payload's hash");
  const file = join(out, `${delivery.index}.data`);
  writeFileSync(file, payload);

  // Build something from it, here a count of its bytes, and report that file's hash.
  const counts = Array(256).fill(0);
  for (const byte of payload) counts[byte]++;
  const model = Buffer.from(JSON.stringify({ delivery: delivery.index, counts }));
  writeFileSync(join(out, `${delivery.index}.model.json`), model);
  const report = { creator: me, payloadHash: sha256(model), used: [delivery.index], parent: 0 };
  const derivative = await submit("/v1/derivatives", "derivative", REPORT, report);

  console.log(JSON.stringify({ delivery: delivery.index, derivative: derivative.index, file }));
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
