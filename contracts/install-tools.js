// Runs `npm ci` unless node_modules already matches the lock file on this platform.
const { execFileSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const home = path.dirname(__dirname);
const stamp = path.join(home, "node_modules", ".installed");
const wanted = createHash("sha256")
  .update(fs.readFileSync(path.join(home, "package-lock.json")))
  .update(process.platform + process.arch)
  .digest("hex");

if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== wanted) {
  const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"];
  execFileSync("npm", ["ci", ...flags], { cwd: home, stdio: ["ignore", 2, 2] });
  // The packages' install scripts are not run, and all that anvil needs from its own is this.
  const foundry = path.join(home, "node_modules", "@foundry-rs");
  for (const name of fs.readdirSync(foundry)) {
    const binary = path.join(foundry, name, "bin", "anvil");
    if (fs.existsSync(binary)) fs.chmodSync(binary, 0o755);
  }
  fs.writeFileSync(stamp, wanted);
}
