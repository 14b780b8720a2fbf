// Runs one scenario in Chromium for Browser.java: launch.mjs CHROMIUM SCENARIO INPUT OUTPUT.
// A scenario's default export takes (page, input) and returns what the test is to judge.
import { readFileSync, writeFileSync } from "node:fs";
import { chromium } from "playwright-core";

const [executablePath, scenario, input, output] = process.argv.slice(2);
const { default: run } = await import(`./${scenario}.mjs`);
const loopbackOnly = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost";
const browser = await chromium.launch({ executablePath, args: [loopbackOnly] });
try {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => /Content.Security.Policy|Trusted ?(HTML|Script)/i.test(message.text()) && faults.push(message.text()));
  page.on("dialog", (dialog) => {
    if (dialog.type() === "alert") faults.push(`an alert: ${dialog.message()}`);
    if (page.listenerCount("dialog") === 1) dialog.dismiss();
  });
  const result = await run(page, JSON.parse(readFileSync(input, "utf8")));
  if (faults.length > 0) throw new Error(`the page misbehaved:\n${faults.join("\n")}`);
  writeFileSync(output, JSON.stringify(result ?? null));
} finally {
  await browser.close();
}
