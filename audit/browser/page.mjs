// Connects the form to the verifier.
import { hashFile } from "./bytes.mjs";
import { hashFolder } from "./folder.mjs";
import { Malformed, MAX_BYTES, readJson } from "./json.mjs";
import { endpoint } from "./rpc.mjs";
import { readReceipt, readTrust, verify } from "./verify.mjs";
import { byId, showBusy, showProgress, showResult, showWaiting } from "./view.mjs";

const chosen = (id) => byId(id).files[0];
const payloadHashes = new WeakMap();
let current = new AbortController();

/** One byte past the limit is enough to refuse a file. */
const head = async (file) => new Uint8Array(await file.slice(0, MAX_BYTES + 1).arrayBuffer());

async function reading(file, what, read) {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Malformed) throw new Malformed(`${file.name} is not ${what}: ${error.message}`);
    if (error instanceof DOMException) throw new Malformed(`${file.name} cannot be read; if it has changed or moved, choose it again`);
    throw error;
  }
}

const readSmall = (file, what, parse) => reading(file, what, async () => parse(await head(file)));

/** A folder's hash is remembered under its first file, which is a new object each time that it is chosen. */
async function payloadHash(signal) {
  const file = chosen("payload") ?? chosen("folder");
  if (!file) return null;
  if (!payloadHashes.has(file)) {
    const hashing = chosen("payload")
      ? reading(file, "a file", () => hashFile(file, signal, showProgress))
      : reading({ name: "A file of the folder" }, "a file", () => hashFolder(byId("folder").files, signal, showProgress));
    payloadHashes.set(file, await hashing);
  }
  return payloadHashes.get(file);
}

function chain(signal) {
  const typed = byId("rpc").value.trim();
  if (typed === "") return null;
  if (!/^https?:\/\//i.test(typed) || !URL.canParse(typed)) throw new Malformed("The RPC endpoint must be a URL that starts with https:// or http://");
  const { username, password } = new URL(typed);
  if (username || password) throw new Malformed("Browsers do not send a name and password in a URL; use an endpoint with its key in the path");
  return endpoint(typed, signal);
}

/** A verdict must never stand beside inputs other than those it was reached on. */
function forget() {
  current.abort();
  current = new AbortController();
  byId("remove").hidden = !chosen("payload");
  byId("remove-folder").hidden = !chosen("folder");
  showWaiting(chosen("receipt") && chosen("trust") ? "Press Verify." : "Choose a receipt and the provider's trust file.");
  return current.signal;
}

async function run() {
  const signal = forget();
  if (!chosen("receipt") || !chosen("trust")) return;
  showBusy();
  let result;
  try {
    const trust = await readSmall(chosen("trust"), "a trust file", readTrust);
    const receipt = await readSmall(chosen("receipt"), "a receipt", readReceipt);
    const call = chain(signal);
    result = await verify(receipt, trust, await payloadHash(signal), call, Date.now());
  } catch (error) {
    result = error instanceof Malformed
      ? { verdict: "unreadable", reason: error.message }
      : { verdict: "could-not-check", reason: `this page failed (${error.message}); try a newer browser, or attestream verify` };
  }
  if (!signal.aborted) showResult(result);
}

/** Where a file belongs that was dropped beside the fields. */
async function fieldFor(file) {
  try {
    const { value } = readJson(await head(file));
    if ("entry" in value && "proof" in value) return "receipt";
    return "logKey" in value ? "trust" : "payload";
  } catch {
    return "payload";
  }
}

async function drop(event) {
  const files = [...event.dataTransfer.files];
  if (files.length === 0) return;
  event.preventDefault();
  const aimedAt = files.length === 1 ? event.target.closest(".file")?.querySelector("input:not(#folder)")?.id : undefined;
  const fields = await Promise.all(files.map((file) => aimedAt ?? fieldFor(file)));
  if (new Set(fields).size < fields.length) {
    forget();
    showResult({ verdict: "unreadable", reason: "Drop at most one receipt, one trust file and one data file" });
    return;
  }
  files.forEach((file, i) => {
    const list = new DataTransfer();
    list.items.add(file);
    byId(fields[i]).files = list.files;
  });
  if (fields.includes("payload")) byId("folder").value = "";
  run();
}

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  run();
  byId("verdict").scrollIntoView({ block: "nearest" }); // On a narrow screen it is below the form.
});
for (const id of ["receipt", "trust"]) byId(id).addEventListener("change", run);
byId("rpc").addEventListener("input", forget);
for (const [id, other, remove] of [["payload", "folder", "remove"], ["folder", "payload", "remove-folder"]]) {
  byId(id).addEventListener("change", () => {
    if (chosen(id)) byId(other).value = ""; // A record is about a file or a folder, never both.
    run();
  });
  byId(remove).addEventListener("click", () => {
    byId(id).value = "";
    byId(id).focus();
    run();
  });
}
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", drop);
byId("served").hidden = location.protocol === "file:";
forget();
