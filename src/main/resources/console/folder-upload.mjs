// Hashes a folder, and sends the files that the server lacks. Plain http has no crypto.subtle, which cannot stream either.
import { call, Problem, send } from "./api.mjs";
import * as format from "./format.mjs";
import { bytesToHex, hexToBytes, sha256 } from "./sha.mjs";

const MAX_FILES = 1_000_000;
const MAX_ASKED = 500;
const BATCH_BYTES = 1_000_000;
const BATCH_HEADER = 40;
const PIECE = 4 << 20;
const WORKERS = 4;
const BINARY = { "Content-Type": "application/octet-stream" };
const PRIVATE = /(^|\/)(\.git|\.ssh|\.env(\.[^/]*)?|\.DS_Store|[^/]*\.(key|pem|token))(\/|$)/;

const total = (entries) => entries.reduce((sum, { file }) => sum + file.size, 0);

/** The order of UTF-8 bytes, which is that of code points and not JavaScript's own. */
function byPath({ path: one }, { path: other }) {
  let i = 0;
  while (i < one.length && one[i] === other[i]) i++;
  return (one.codePointAt(i) ?? -1) - (other.codePointAt(i) ?? -1);
}

/** A directory picker's files, in the manifest's order. `suspect` are the paths that are seldom meant to be sold. */
export function listFolder(files) {
  const entries = [...files].map((file) => ({ file, path: file.webkitRelativePath.replace(/^[^/]*\//, "") })).sort(byPath);
  const suspect = entries.map(({ path }) => path).filter((path) => PRIVATE.test(path));
  return { name: files[0]?.webkitRelativePath.split("/")[0], entries, size: total(entries), suspect };
}

/** Stops taking items at the first failure, and throws it once the work in hand has ended. */
async function sideBySide(items, work) {
  let next = 0;
  const failures = [];
  await Promise.all(Array.from({ length: WORKERS }, async () => {
    while (next < items.length && !failures.length) await work(items[next++]).catch((failure) => failures.push(failure));
  }));
  if (failures.length) throw failures[0];
}

async function hashAll({ entries }, progress, signal) {
  const wanted = entries.filter(({ hash }) => !hash);
  const size = total(wanted);
  let done = 0;
  await sideBySide(wanted, async (entry) => {
    const state = sha256.create();
    for (let start = 0; start < entry.file.size; start += PIECE) {
      signal.throwIfAborted();
      const piece = await entry.file.slice(start, start + PIECE).arrayBuffer().catch(() => {
        throw new Problem(`The file ${entry.path} has changed, or cannot be read. Nothing was published. Choose the folder again.`);
      });
      state.update(new Uint8Array(piece));
      progress(done, size, "Hashed");
      done += piece.byteLength;
    }
    entry.hash = bytesToHex(state.digest());
  });
}

const ask = (hashes) => send("POST", "/v1/files/missing", { hashes });

async function missingOf(entries) {
  const distinct = new Map(entries.map((entry) => [`0x${entry.hash}`, entry]));
  const hashes = [...distinct.keys()];
  const missing = [];
  for (let from = 0; from < hashes.length; from += MAX_ASKED) {
    missing.push(...(await ask(hashes.slice(from, from + MAX_ASKED))).missing.map((hash) => distinct.get(hash)));
  }
  return missing;
}

/** The files of each request: a large one alone, or a batch of small ones. */
function batches(entries) {
  const all = [];
  let room = 0;
  for (const entry of entries) {
    const size = BATCH_HEADER + entry.file.size;
    if (size > room || all.at(-1).length === MAX_ASKED) {
      all.push([]);
      room = BATCH_BYTES;
    }
    all.at(-1).push(entry);
    room -= size;
  }
  return all;
}

function framed({ hash, file }) {
  const header = new Uint8Array(BATCH_HEADER);
  header.set(hexToBytes(hash));
  new DataView(header.buffer).setBigUint64(32, BigInt(file.size));
  return [header, file];
}

async function sendAll(entries, progress, signal) {
  const size = total(entries);
  let done = 0;
  await sideBySide(batches(entries), async (batch) => {
    signal.throwIfAborted();
    const bytes = total(batch);
    let counted = 0;
    const advance = (sent) => {
      done += Math.min(sent, bytes) - counted;
      counted = Math.min(sent, bytes);
      progress(done, size);
    };
    const options = { headers: BINARY, progress: advance, signal };
    if (batch.length === 1) await call("PUT", `/v1/files/0x${batch[0].hash}`, { ...options, body: batch[0].file });
    else await call("POST", "/v1/files", { ...options, body: new Blob(batch.flatMap(framed)) });
  });
}

/** Publishes what `listFolder` gave. Calling it again hashes and sends only what is left. */
export async function publishFolder(feed, folder, { progress, signal, query, headers }) {
  const { name, entries, size } = folder;
  if (size === 0) throw new Problem("The folder holds no data: it has no files, or only empty ones.");
  if (entries.length > MAX_FILES) throw new Problem(`The folder has more than the limit of ${format.count(MAX_FILES, "file")}. Pack them into shards, or split it.`);
  const { maxFileBytes } = await ask([]);
  const large = entries.find(({ file }) => file.size > maxFileBytes);
  if (large) throw new Problem(`The file ${large.path} is larger than the server's limit of ${format.bytes(maxFileBytes)}. Split it, or have the limit raised.`);
  await hashAll(folder, progress, signal);
  await sendAll(await missingOf(entries), progress, signal);
  signal.throwIfAborted();
  progress(size, size);
  const body = new Blob(["attestream-folder-v1\n", entries.map(({ hash, path }) => `${hash}  ./${path}\0`).join("")]);
  return call("POST", `/v1/feeds/${feed}/folders`, { body, signal, query: { ...query, name }, headers: { ...headers, ...BINARY } });
}
