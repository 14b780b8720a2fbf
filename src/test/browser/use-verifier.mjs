// Uses the verifier as a person would, and notes what the page shows after each step.
import { readFileSync } from "node:fs";

const vector = (path) => `audit/vectors/${path}`;

export default async (page, { url, served, large, folder }) => {
  const seen = { requests: [] };
  const headline = async (state) => {
    await page.locator(`#result[data-state="${state}"]`).waitFor();
    return page.locator("#headline").textContent();
  };
  await page.setViewportSize({ width: 320, height: 640 });
  await page.goto(url);
  page.on("request", (request) => seen.requests.push(request.url()));
  page.on("filechooser", () => {}); // Intercepts the dialogs from the first key press on.

  for (const path of ["receipts/markup-in-name.json", "trust/trust.json"]) {
    await page.keyboard.press("Tab");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Space")]);
    await chooser.setFiles(vector(path));
  }
  seen.byKeyboard = await headline("verified");
  seen.record = await page.locator("#record").textContent();
  seen.siblings = await page.locator(".sibling span").allTextContents();
  seen.overflow = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  seen.warnedOnDisk = await page.locator("#served").isVisible();

  await page.getByLabel("Data file optional").setInputFiles(large);
  await headline("wrong");
  seen.largeFile = await page.locator("#reason").textContent();
  await page.getByRole("button", { name: "Remove the data file" }).click();
  await headline("verified");

  await page.getByLabel("Data folder optional").setInputFiles(folder);
  await headline("wrong");
  seen.folder = await page.locator("#reason").textContent();
  await page.getByRole("button", { name: "Remove the data folder" }).click();
  await headline("verified");

  await page.getByLabel("RPC endpoint").fill("node.example");
  seen.afterEditing = await headline("waiting");
  await page.keyboard.press("Enter");
  await headline("unreadable");
  seen.badUrl = await page.locator("#reason").textContent();
  seen.requests = [...seen.requests];
  page.removeAllListeners("request");

  await page.goto(served);
  const texts = ["trust/trust.json", "payloads/right-payload.csv", "receipts/kind-delivery.json"].map((path) => readFileSync(vector(path), "utf8"));
  const dataTransfer = await page.evaluateHandle((texts) => {
    const list = new DataTransfer();
    texts.forEach((text, i) => list.items.add(new File([text], `file-${i}`)));
    return list;
  }, texts);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await headline("verified");
  seen.droppedPayload = await page.locator('[data-name="payload"]').getAttribute("data-outcome");
  seen.warnedWhenServed = await page.locator("#served").isVisible();
  return seen;
};
