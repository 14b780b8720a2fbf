// On a narrow screen, the provider traces a leak, and then an auditor opens every screen.
import { readFileSync } from "node:fs";
import { steps } from "./console.mjs";

export default async (page, input) => {
  const { main, button, download, open, problem, redraw, signIn } = steps(page, input);
  const seen = { tooWide: [], auditorButtons: [] };
  const labels = (selector) => main.locator(selector).evaluateAll((all) => all.map((one) => one.ariaLabel));
  const measure = async () => {
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) seen.tooWide.push(page.url());
  };
  async function trace(path) {
    const dataTransfer = await page.evaluateHandle(([text, name]) => {
      const list = new DataTransfer();
      list.items.add(new File([text], name));
      return list;
    }, [readFileSync(path, "utf8"), input.name]);
    await page.dispatchEvent(".drop", "drop", { dataTransfer });
    await button("Trace").click();
    return main.locator(".verdict").textContent();
  }
  async function read(path) {
    await open(path);
    await measure();
    seen.auditorButtons.push(...(await main.getByRole("button", { disabled: false }).allTextContents()));
    return main.textContent();
  }

  await page.setViewportSize({ width: 320, height: 640 });
  await signIn(input.provider);
  await measure();
  await open("/trace?feed=boats");
  seen.verdict = await trace(input.leak);
  const threshold = await main.locator("line.threshold").evaluate((line) => line.getBoundingClientRect().x);
  seen.barsPastThreshold = await main.locator(".score rect").evaluateAll((bars, x) => bars.map((bar) => bar.getBoundingClientRect().right > x), threshold);
  await measure();
  await download(button("Download the evidence"));
  seen.master = await trace(input.master);
  await redraw(() => button("Sign out").click());

  await signIn(input.auditor);
  for (const path of ["/feeds", "/trace", "/streams", `/streams/boats/${input.consumer}`, "/records", "/statements", "/?feed=boats"]) await read(path);
  seen.cells = await labels("a.cell");
  for (const id of input.oneOfEachKind) await read(`/records/${id}`);
  await open("/");
  seen.record = await read(`/records/${input.sale}`);
  seen.lineage = await labels(".node");
  await download(button("Download receipt"));
  seen.statement = await read(`/statements?first=2020-01-01&consumer=${input.consumer}`);
  await download(button("Download CSV"));
  await open("/records/987654");
  seen.missing = await main.textContent();
  await redraw(() => button("Sign out").click());

  await signIn(input.issued.token);
  await page.request.post(`${input.url}/v1/tokens/${input.issued.summary.id}/revocation`, { headers: { Authorization: `Bearer ${input.provider}` } });
  await open("/feeds");
  seen.revoked = await problem();
  return seen;
};
