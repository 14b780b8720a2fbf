// Writes the vectors. With --check, fails if the files are not what it would write.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cases } from "./cases.mjs";

const FOLDERS = { receipt: "receipts", trust: "trust", payload: "payloads", chain: "chains" };
const here = (path) => new URL(path, import.meta.url);
const files = new Map();

/** Vectors with the same content in a field share the first one's file. */
function store(field, name, content) {
  const raw = typeof content === "string" || Buffer.isBuffer(content);
  const bytes = Buffer.from(raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  const same = [...files].find(([path, stored]) => path.startsWith(FOLDERS[field]) && stored.equals(bytes));
  const extension = field !== "payload" ? "json" : bytes.includes(0) ? "bin" : "csv";
  const path = same?.[0] ?? `${FOLDERS[field]}/${name}.${extension}`;
  files.set(path, bytes);
  return path;
}

store("trust", "trust", cases[0].trust);
const vectors = cases.map((vector) => {
  const stored = Object.keys(FOLDERS).filter((field) => field in vector).map((field) => [field, store(field, vector.name, vector[field])]);
  return JSON.stringify({ ...vector, ...Object.fromEntries(stored) });
});
files.set("manifest.json", Buffer.from(`{"version": 1, "vectors": [\n${vectors.join(",\n")}\n]}\n`));

if (process.argv.includes("--check")) {
  const present = Object.values(FOLDERS).flatMap((folder) => readdirSync(here(folder)).map((name) => `${folder}/${name}`));
  const stale = [...new Set([...files.keys(), ...present])].filter((path) => !existsSync(here(path)) || !files.get(path)?.equals(readFileSync(here(path))));
  if (stale.length > 0) {
    console.error(`Out of date: ${stale.join(", ")}; run: node audit/vectors/generate.mjs`);
    process.exitCode = 1;
  }
} else {
  for (const folder of Object.values(FOLDERS)) {
    rmSync(here(folder), { recursive: true, force: true });
    mkdirSync(here(folder));
  }
  files.forEach((bytes, path) => writeFileSync(here(path), bytes));
}
