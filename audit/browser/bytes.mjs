import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { Malformed, quote } from "./json.mjs";

export const utf8 = (text) => new TextEncoder().encode(text);
export const hex = (bytes) => `0x${bytesToHex(bytes)}`;
export const hash = (...parts) => sha256(concatBytes(...parts));

/** Reads standard, padded base64, and no other spelling of the same value. */
export function base64(text, what) {
  const shaped = text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
  if (!shaped || btoa(atob(text)) !== text) throw new Malformed(`${what} ${quote(text)} is not padded base64`);
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** The SHA-256 of a file of any size, a piece at a time, leaving the page free to answer. */
export async function hashFile(file, signal, onProgress) {
  const PIECE = 4 << 20;
  const state = sha256.create();
  for (let start = 0; start < file.size; start += PIECE) {
    signal.throwIfAborted();
    onProgress(start / file.size);
    state.update(new Uint8Array(await file.slice(start, start + PIECE).arrayBuffer()));
  }
  return hex(state.digest());
}
