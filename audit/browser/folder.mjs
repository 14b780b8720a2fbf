// The folder hash: the SHA-256 of a header line and of each file's hash and path.
import { sha256 } from "@noble/hashes/sha2.js";
import { hashFile, hex, utf8 } from "./bytes.mjs";

/** JavaScript's own order of strings is that of UTF-16, which differs above U+FFFF. */
function compareBytes(one, other) {
  for (let i = 0; i < Math.min(one.length, other.length); i++) if (one[i] !== other[i]) return one[i] - other[i];
  return one.length - other.length;
}

/** `files` come from a directory picker, so each path starts with the folder's own name. */
export async function hashFolder(files, signal, onProgress) {
  const listed = Array.from(files, (file) => ({ file, path: utf8(file.webkitRelativePath.replace(/^[^/]*/, ".")) }));
  listed.sort((one, other) => compareBytes(one.path, other.path));
  const total = listed.reduce((sum, { file }) => sum + file.size, 0);
  const manifest = sha256.create().update(utf8("attestream-folder-v1\n"));
  let done = 0;
  for (const { file, path } of listed) {
    const hash = await hashFile(file, signal, (part) => onProgress((done + part * file.size) / total));
    manifest.update(utf8(`${hash.slice(2)}  `)).update(path).update(Uint8Array.of(0));
    done += file.size;
  }
  return hex(manifest.digest());
}
