// Notes what the verifier says of each receipt, with the browser's clock stopped at the given time.
export default async (page, { url, receipts }) => {
  const seen = [];
  for (const { name, now } of receipts) {
    await page.clock.setFixedTime(now);
    await page.goto(url);
    await page.locator("#trust").setInputFiles("audit/vectors/trust/trust.json");
    await page.locator("#receipt").setInputFiles(`audit/vectors/receipts/${name}.json`);
    await page.locator("#checks li").first().waitFor();
    seen.push((await page.locator("#headline, #reason, #summary").allTextContents()).join("\n"));
  }
  return seen;
};
