// Checks the upgraded golden log, which Java wrote, with the browser verifier's forms and ethers' EIP-712.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { hex } from "../../../audit/browser/bytes.mjs";
import { checkEntryForm, novelty, parties, signer } from "../../../audit/browser/entry.mjs";
import { canonical } from "../../../audit/browser/json.mjs";
import { leafHash } from "../../../audit/browser/proof.mjs";
import { summary } from "../../../audit/browser/words.mjs";

const golden = (name) => readFileSync(`src/test/resources/golden/${name}`, "utf8");
const trust = JSON.parse(golden("trust.json"));
const lines = golden("entries-v2.jsonl").trimEnd().split("\n");
const entries = lines.map((line) => JSON.parse(line));
const leaf = (id) => hex(leafHash(entries[id]));

for (const entry of entries) {
  const { index, body } = entry;
  checkEntryForm(entry, `entry ${index}`);
  assert.equal(novelty(entry), null);
  assert.equal(canonical(entry), lines[index]);
  for (const role of ["provider", ...parties(entry)]) {
    assert.equal(signer(entry, role, trust.logKey), role === "provider" ? trust.provider : body[role], `the ${role} of entry ${index}`);
  }
  if (index > 0) assert.equal(entry.prev, leaf(index - 1));
  if ("preparationHash" in body) assert.equal(body.preparationHash, leaf(body.preparation));
  if ("termsHash" in body) assert.equal(body.termsHash, leaf(body.terms));
  assert.doesNotMatch(summary(entry), /undefined|null|NaN|\[object/);
}
assert.deepEqual([...new Set(entries.map(({ kind }) => kind))].sort(), process.argv.slice(2).sort());
