// Builds audit/verifier.html. With --check, fails if the file is not what these sources build to.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const home = fileURLToPath(new URL("../..", import.meta.url));
const read = (path) => readFileSync(join(home, path), "utf8").replaceAll("\r\n", "\n");
const allow = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

// Not minified, so that an auditor can read what runs.
const { outputFiles, metafile } = await build({
  absWorkingDir: home,
  entryPoints: ["audit/browser/page.mjs"],
  bundle: true,
  format: "iife",
  target: "es2022",
  mainFields: ["browser", "module", "main"],
  legalComments: "none",
  metafile: true,
  write: false,
});

function licences() {
  const bundled = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(([, input]) => input.bytesInOutput > 0);
  const folders = new Set(bundled.map(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  const texts = [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`));
    const file = readdirSync(join(home, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version}\n\n${read(`${folder}/${file}`).trim()}`;
  });
  return texts.join("\n\n\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

const script = outputFiles[0].text;
const style = read("audit/browser/page.css");
const policy = [
  "default-src 'none'",
  `script-src ${allow(script)}`,
  `style-src ${allow(style)}`,
  "img-src data:",
  "connect-src http: https:", // The user names the RPC endpoint.
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
].join("; ");
const parts = { script, style, policy, licences: licences() };
const page = read("audit/browser/page.html").replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);

if (!process.argv.includes("--check")) {
  writeFileSync(join(home, "audit/verifier.html"), page);
} else if (read("audit/verifier.html") !== page) {
  console.error("audit/verifier.html is out of date; run: node audit/browser/build.mjs");
  process.exitCode = 1;
}
