// Inclusion proofs in an RFC 6962 tree.
import { hash, hex, utf8 } from "./bytes.mjs";
import { readCheckpoint, readHash, readNumber } from "./checkpoint.mjs";
import { canonical, Malformed } from "./json.mjs";

export const leafHash = (entry) => hash(Uint8Array.of(0), utf8(canonical(entry)));
export const nodeHash = (left, right) => hash(Uint8Array.of(1), left, right);

export function readProof(text) {
  const end = text.indexOf("\n\n");
  const [header, index, ...path] = text.slice(0, end).split("\n");
  if (end < 0 || header !== "c2sp.org/tlog-proof@v1" || !index?.startsWith("index ")) {
    throw new Malformed("not a c2sp.org/tlog-proof@v1 proof with an index and a checkpoint");
  }
  return {
    index: readNumber(index.slice("index ".length), "the proof's index"),
    path: path.map((line) => readHash(line, "the proof's hash")),
    checkpoint: readCheckpoint(text.slice(end + 2)),
  };
}

/**
 * Follows the path from the entry's leaf. Each step gives the sibling, its side, the entries under
 * it, and the hash reached. `problem` is set unless the path ends at the checkpoint's root.
 */
export function climb(entry, { index, path, checkpoint: { size, root } }) {
  let reached = leafHash(entry);
  const steps = [];
  const leaf = hex(reached);
  const end = (problem) => ({ index, leaf, steps, root, size, problem });
  if (index >= size) return end(`index ${index} is outside a tree of ${size} entries`);
  // Indexes pass 2^32, so this divides and never shifts.
  for (let i = index, n = size - 1, width = 1; n > 0; i = Math.floor(i / 2), n = Math.floor(n / 2), width *= 2) {
    const left = i % 2 === 1;
    if (!left && i === n) continue;
    const sibling = path[steps.length];
    if (!sibling) return end("the path is too short");
    reached = left ? nodeHash(sibling, reached) : nodeHash(reached, sibling);
    const first = (left ? i - 1 : i + 1) * width;
    steps.push({ left, sibling: hex(sibling), first, last: Math.min(first + width, size) - 1, reached: hex(reached) });
  }
  if (steps.length < path.length) return end("the path is too long");
  return end(hex(reached) === root ? null : `expected root ${root}, found ${hex(reached)}`);
}
