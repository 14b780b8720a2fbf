// The kinds of entry, and what is signed in each.
import { recoverAddress, TypedDataEncoder } from "ethers";
import { hash, hex, utf8 } from "./bytes.mjs";
import { readLogKey } from "./checkpoint.mjs";
import { canonical, isObject, Malformed, quote } from "./json.mjs";
import {
  address, between, bytes32, decimal, form, integer, listOf, matching, nullable, object, oneOf, positive, signature, text,
} from "./values.mjs";

const MAX_BYTES = 65_535;
const MAX_WINDOW = 3650 * 86_400_000;
const MAX_LIFETIME = 7 * 86_400_000;
/** The newest version that each kind with a `version` field may name. */
const VERSIONS = new Map([["genesis", 1], ["upgrade", 2]]);

const depth = (value) =>
  typeof value === "object" && value !== null ? 1 + Object.values(value).reduce((most, item) => Math.max(most, depth(item)), 0) : 0;

const feed = matching("a feed's name", /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/);
const stream = { feed, consumer: address };
const money = { price: nullable(decimal), currency: nullable(matching("a currency code", /^[A-Z][A-Z0-9]{2,9}$/)) };
const priced = form("given both a price and a currency, or neither", (body) => (body.price === null) === (body.currency === null));
const file = { payloadHash: bytes32, nonce: bytes32 };
const line = matching("one line of 1 to 200 characters, with no control character", /^[^\p{Cc}]{1,200}$/u);
const validity = { signed: integer, expires: integer };
const shortLived = form("set to expire from 1 ms to 7 days after it is signed", ({ signed, expires }) => expires > signed && expires - signed <= MAX_LIFETIME);

const marked = object({ feed, mark: form("an object at most 8 deep", (mark) => isObject(mark) && depth(mark) <= 8) });
const terms = { ...stream, window: between(1, MAX_WINDOW), early: oneOf("hold", "allow"), ...money, share: nullable(decimal) };
const percentage = form("given a share of at most 100", ({ share }) => share === null || /^(\d\d?(\.\d+)?|100(\.0+)?)$/.test(share));
const dataset = {
  feed,
  name: matching("1 to 255 characters, with no control character or slash", /^[^\p{Cc}/\\]{1,255}$/u),
  size: integer,
  ...file,
};
const delivery = {
  ...stream, ...file, provider: address, sealedHash: bytes32, preparation: integer, terms: integer, previous: nullable(integer), key: bytes32,
};

const BODIES = {
  genesis: object({ version: oneOf(VERSIONS.get("genesis")), origin: text, logKey: text, provider: address }, (body) => readLogKey(body)),
  "anchor-target": object({ chainId: positive, contract: address, account: address }),
  feed: marked,
  terms: object(terms, priced, percentage),
  suspension: object(
    { ...stream, cause: oneOf("silence", "provider"), missed: nullable(integer) },
    form("given a missed delivery exactly if its cause is silence", (body) => (body.cause === "silence") === (body.missed !== null)),
  ),
  reinstatement: object(stream),
  closure: object(stream),
  preparation: object(dataset),
  delivery: object(delivery),
  derivative: object(
    { creator: address, used: listOf(integer), parent: nullable(positive), ...file },
    form("given 1 to 1,000 distinct deliveries", ({ used }) => used.length >= 1 && used.length <= 1000 && new Set(used).size === used.length),
  ),
  distribution: object(
    { creator: address, recipient: address, derivative: integer, ...money, ...file },
    priced,
    form("between two different addresses", (body) => body.creator !== body.recipient),
  ),
  upgrade: object({ version: oneOf(VERSIONS.get("upgrade")) }),
  "terms-v2": object(
    { ...terms, licence: nullable(object({ hash: bytes32, title: line })), from: nullable(integer), until: nullable(integer) },
    priced,
    percentage,
    form("given a licence, a first dataset or an end date", ({ licence, from, until }) => licence !== null || from !== null || until !== null),
  ),
  "delivery-v2": object({ ...delivery, preparationHash: bytes32, termsHash: bytes32, ...validity }, shortLived),
  folder: object({ ...dataset, files: positive }),
  withdrawal: object({ feed, preparation: integer, reason: nullable(line) }),
  credit: object({ consumer: address, charge: integer, reason: nullable(line) }),
  skip: object({ ...stream, ...file, preparation: integer, preparationHash: bytes32, ...validity }, shortLived),
  move: object(
    { former: address, successor: address, ...validity, nonce: bytes32 },
    shortLived,
    form("between two different addresses", (body) => body.former !== body.successor),
  ),
  "key-epoch": object(stream),
  "feed-mark": marked,
};

/** Turns a type as the protocol writes it into the form that ethers takes. */
function eip712(declaration) {
  const [name, members] = declaration.split(/[()]/);
  return { [name]: members.split(",").map((member) => ({ type: member.split(" ")[0], name: member.split(" ")[1] })) };
}

const ENTRY = eip712("Entry(uint64 index,uint64 time,bytes32 prev,string kind,bytes32 content)");
const STATEMENTS = {
  delivery: {
    roles: ["consumer"],
    type: eip712("Consent(address provider,address consumer,bytes32 payloadHash,bytes32 sealedHash,uint64 preparation,uint64 terms,bytes32 nonce)"),
  },
  derivative: {
    roles: ["creator"],
    type: eip712("Report(address creator,bytes32 payloadHash,uint64[] used,uint64 parent,bytes32 nonce)"),
  },
  distribution: {
    roles: ["creator", "recipient"],
    type: eip712("Transfer(address creator,address recipient,uint64 derivative,bytes32 payloadHash,string price,string currency,bytes32 nonce)"),
  },
  "delivery-v2": {
    roles: ["consumer"],
    type: eip712(
      "ConsentV2(address provider,address consumer,bytes32 payloadHash,bytes32 sealedHash,uint64 preparation,bytes32 preparationHash," +
        "uint64 terms,bytes32 termsHash,uint64 signed,uint64 expires,bytes32 nonce)",
    ),
  },
  skip: {
    roles: ["consumer"],
    type: eip712(
      "Decline(address consumer,string feed,bytes32 payloadHash,uint64 preparation,bytes32 preparationHash,uint64 signed,uint64 expires,bytes32 nonce)",
    ),
  },
  move: {
    roles: ["successor"],
    optionalRoles: ["former"],
    type: eip712("Handover(address former,address successor,uint64 signed,uint64 expires,bytes32 nonce)"),
  },
};

/** The roles that sign an entry besides the provider. */
export function parties({ kind, signatures }) {
  const { roles = [], optionalRoles = [] } = STATEMENTS[kind] ?? {};
  return [...roles, ...optionalRoles.filter((role) => role in signatures)];
}

/** The entry's kind or version, in words, if it is not known here; otherwise null. */
export function novelty({ kind, body }) {
  if (!Object.hasOwn(BODIES, kind)) return `kind ${quote(kind)}`;
  return VERSIONS.has(kind) && Number.isInteger(body.version) && body.version > VERSIONS.get(kind) ? `version ${body.version}` : null;
}

/** Of an unknown kind or version, only the envelope has a known form. */
export function checkEntryForm(entry, name) {
  const anyObject = form("a JSON object", isObject);
  object({ index: integer, time: integer, prev: bytes32, kind: text, body: anyObject, signatures: anyObject })(entry, name);
  if (novelty(entry)) {
    signature(entry.signatures.provider, `${name}.signatures.provider`);
  } else {
    BODIES[entry.kind](entry.body, `${name}.body`);
    const roles = ["provider", ...parties(entry)];
    object(Object.fromEntries(roles.map((role) => [role, signature])))(entry.signatures, `${name}.signatures`);
  }
  const size = utf8(canonical(entry)).length;
  if (size > MAX_BYTES) throw new Malformed(`the entry has ${size} bytes; the limit is ${MAX_BYTES}`);
}

/** What the role signs. */
export function digest(entry, role, logKeyText) {
  const domain = { name: "Attestream", version: "1", salt: hex(hash(utf8(logKeyText))) };
  if (role === "provider") {
    const content = hex(hash(utf8(canonical({ ...entry, signatures: { ...entry.signatures, provider: "" } }))));
    return TypedDataEncoder.hash(domain, ENTRY, { ...entry, content });
  }
  const { parent, price, currency } = entry.body;
  const statement = { ...entry.body, parent: parent ?? 0, price: price ?? "", currency: currency ?? "" };
  return TypedDataEncoder.hash(domain, STATEMENTS[entry.kind].type, statement);
}

/** The address that made the role's signature, or null if none can have. */
export function signer(entry, role, logKeyText) {
  const signed = digest(entry, role, logKeyText);
  try {
    return recoverAddress(signed, entry.signatures[role]).toLowerCase();
  } catch {
    return null;
  }
}
