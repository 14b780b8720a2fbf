// C2SP signed notes: the log's key and its checkpoints.
import { ed25519 } from "@noble/curves/ed25519.js";
import { base64, hash, hex, utf8 } from "./bytes.mjs";
import { Malformed, quote } from "./json.mjs";

const MAX_SIGNATURES = 100;

/** Reads the `origin` and `logKey` of a trust file or a genesis. */
export function readLogKey({ origin, logKey }) {
  const [, name, id, encoded] = /^([!-*,-~]{1,200})\+([0-9a-f]{8})\+(.+)$/.exec(logKey) ?? [];
  const typed = name ? base64(encoded, "the log key") : [];
  if (typed.length !== 33 || typed[0] !== 1) throw new Malformed(`${quote(logKey)} is not an Ed25519 signed-note verifier key`);
  if (hex(hash(utf8(`${name}\n`), typed).slice(0, 4)) !== `0x${id}`) throw new Malformed("the log key's id does not match its name and key");
  if (origin !== name) throw new Malformed("the origin is not the name in the logKey");
  return { text: logKey, origin, id: `0x${id}`, publicKey: typed.slice(1) };
}

export function readNumber(text, what) {
  if (!/^(0|[1-9][0-9]*)$/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new Malformed(`${what} ${quote(text)} is not a plain decimal number below 2^53`);
  }
  return Number(text);
}

export function readHash(text, what) {
  const bytes = base64(text, what);
  if (bytes.length !== 32) throw new Malformed(`${what} has ${bytes.length} bytes, not 32`);
  return bytes;
}

function readSignature(line) {
  const [, name, encoded] = /^\u2014 ([^+\p{White_Space}]+) (\S+)$/u.exec(line) ?? [];
  const bytes = name ? base64(encoded, "the checkpoint's signature") : [];
  if (bytes.length < 5) throw new Malformed(`${quote(line)} is not a checkpoint's signature line`);
  return { name, id: hex(bytes.slice(0, 4)), value: bytes.slice(4) };
}

/** Checks the form alone: nothing in the result may be believed before `isAuthentic`. */
export function readCheckpoint(text) {
  const [origin, size, root, gap, ...lines] = text.split("\n");
  if (!origin || gap !== "" || lines.pop() !== "" || lines.length < 1 || lines.length > MAX_SIGNATURES || /[\0-\t\v-\x1f]/.test(text)) {
    throw new Malformed("not a checkpoint: expected origin, size, root, an empty line and signatures, each line ending in a line feed");
  }
  return {
    origin,
    size: readNumber(size, "the checkpoint's size"),
    root: hex(readHash(root, "the checkpoint's root")),
    signed: utf8(`${origin}\n${size}\n${root}\n`),
    signatures: lines.map(readSignature),
  };
}

export function isAuthentic(checkpoint, key) {
  const own = checkpoint.signatures.filter(({ name, id }) => name === key.origin && id === key.id);
  const verifies = ({ value }) => value.length === 64 && ed25519.verify(value, checkpoint.signed, key.publicKey, { zip215: false });
  return checkpoint.origin === key.origin && own.length > 0 && own.every(verifies);
}
