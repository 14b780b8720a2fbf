// Bundles the console's SHA-256. With --check, fails if the file is not what the library builds to.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const home = fileURLToPath(new URL("../../..", import.meta.url));
const read = (path) => readFileSync(join(home, path), "utf8").replaceAll("\r\n", "\n");
const TARGET = "src/main/resources/console/sha.mjs";
const LIBRARY = "node_modules/@noble/hashes";

const { outputFiles } = await build({
  stdin: { contents: 'export { sha256 } from "@noble/hashes/sha2.js"; export { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";', resolveDir: home },
  banner: { js: `/* Built by src/main/js/bundle-sha.mjs from @noble/hashes ${JSON.parse(read(`${LIBRARY}/package.json`)).version}.\n\n${read(`${LIBRARY}/LICENSE`).trim()} */` },
  bundle: true,
  format: "esm",
  target: "es2022",
  minifyWhitespace: true,
  legalComments: "none",
  write: false,
});

if (!process.argv.includes("--check")) {
  writeFileSync(join(home, TARGET), outputFiles[0].text);
} else if (read(TARGET) !== outputFiles[0].text) {
  console.error(`${TARGET} is out of date; run: node src/main/js/bundle-sha.mjs`);
  process.exitCode = 1;
}
