// A provider with fixed keys that signs whatever it is given, well-formed or not.
import { readFileSync } from "node:fs";
import { ed25519 } from "@noble/curves/ed25519.js";
import { computeAddress, SigningKey } from "ethers";
import { ANCHORED_TOPIC } from "../browser/anchor.mjs";
import { hash, hex, utf8 } from "../browser/bytes.mjs";
import { digest, parties } from "../browser/entry.mjs";
import { leafHash, nodeHash } from "../browser/proof.mjs";

export const ORIGIN = "vectors.example/log";
export const TIME = 1767225600000;
export const seeded = (label) => hex(hash(utf8(label)));
export const addressOf = (label) => computeAddress(seeded(label)).toLowerCase();
const base64 = (...parts) => Buffer.concat(parts).toString("base64");

export function noteKey(label, name = ORIGIN) {
  const secret = hash(utf8(label));
  const typed = Uint8Array.of(1, ...ed25519.getPublicKey(secret));
  const id = hash(utf8(`${name}\n`), typed).slice(0, 4);
  return {
    text: `${name}+${hex(id).slice(2)}+${base64(typed)}`,
    line: (note) => `\u2014 ${name} ${base64(id, ed25519.sign(utf8(note), secret))}\n`,
  };
}

export const LOG_KEY = noteKey("log");
export const TARGET = { chainId: 31337, contract: addressOf("contract"), account: addressOf("account") };
export const LINK = { ...TARGET, transaction: seeded("transaction") };
export const TRUST = { version: 1, origin: ORIGIN, logKey: LOG_KEY.text, provider: addressOf("provider"), anchors: [TARGET] };

/** The sides of a leaf's siblings from the bottom up, by the recursion of RFC 6962, section 2.1.1. */
function sides(index, size) {
  if (size === 1) return [];
  let split = 1;
  while (split * 2 < size) split *= 2;
  return index < split ? [...sides(index, split), "right"] : [...sides(index - split, size - split), "left"];
}

/**
 * A role signs with the key of its own name, unless `signers` gives another. `also` lists optional roles that sign.
 * `tamper` acts before the provider signs.
 */
export function receipt(kind, body, options = {}) {
  const { index = 5, size = 21, position = index, prev = seeded("prev"), signers = {}, tamper = () => {} } = options;
  const { origin = ORIGIN, lines = LOG_KEY.line, domain = LOG_KEY.text, anchor = null, time = TIME, also = [] } = options;
  const entry = { index, time, prev, kind, body, signatures: {} };
  const sign = (role) => (entry.signatures[role] = new SigningKey(seeded(signers[role] ?? role)).sign(digest(entry, role, domain)).serialized);
  [...parties(entry), ...also].forEach(sign);
  tamper(entry);
  sign("provider");
  const path = sides(position, size).map((side, level) => ({ side, sibling: hash(utf8(`sibling ${level}`)) }));
  const root = path.reduce((own, { side, sibling }) => (side === "left" ? nodeHash(sibling, own) : nodeHash(own, sibling)), leafHash(entry));
  const note = `${origin}\n${size}\n${base64(root)}\n`;
  const hashes = path.map(({ sibling }) => `${base64(sibling)}\n`).join("");
  return { entry, proof: `c2sp.org/tlog-proof@v1\nindex ${position}\n${hashes}\n${note}\n${lines(note)}`, anchor };
}

export const word = (value) => BigInt(value).toString(16).padStart(64, "0");

/** What an endpoint answers about a chain that anchored the receipt, with `change` applied. */
export function chainOf({ proof }, change = () => {}) {
  const [, size, root] = proof.split("\n\n")[1].split("\n");
  const contract = new URL("../../src/main/resources/org/attestream/chain/Anchor.json", import.meta.url);
  const place = { blockNumber: "0x2a", blockHash: seeded("block"), transactionHash: LINK.transaction };
  const log = {
    ...place,
    address: TARGET.contract,
    topics: [ANCHORED_TOPIC, `0x${word(TARGET.account)}`],
    data: `0x${word(size)}${Buffer.from(root, "base64").toString("hex")}${word(0)}${word(0)}`,
    logIndex: "0x0",
    removed: false,
  };
  const answers = {
    eth_chainId: "0x7a69",
    eth_getCode: JSON.parse(readFileSync(contract, "utf8")).runtimeCode,
    eth_getTransactionReceipt: { ...place, status: "0x1", gasUsed: "0x10bca", logs: [log] },
    eth_getBlockByNumber: { number: place.blockNumber, hash: place.blockHash, timestamp: "0x6955b93c" },
  };
  change({ answers, mined: answers.eth_getTransactionReceipt, log });
  return answers;
}
