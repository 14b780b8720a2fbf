// A provider starts from nothing, with the keyboard alone.
import { readFileSync } from "node:fs";
import { steps } from "./console.mjs";

export default async (page, input) => {
  const { main, button, press, problem, redraw, signIn, type } = steps(page, input);
  const enter = () => page.keyboard.press("Enter");
  const visit = (name) => redraw(() => press(page.getByRole("link", { name, exact: true })));
  const seen = { foreignRequests: [], standings: [] };
  const noteStanding = async () => seen.standings.push(await main.locator("h2 .badge").textContent());
  page.on("request", (request) => request.url().startsWith(input.url) || seen.foreignRequests.push(request.url()));

  await page.goto(input.url);
  await page.getByLabel("Token").fill("a-wrong-token");
  await enter();
  seen.wrongToken = await problem();
  await signIn(input.provider);
  seen.empty = await main.locator(".empty h2").textContent();

  await press(button("Create a feed"));
  await type("Name", "<script>alert(1)</script>");
  await type("Columns to mark", "LAT, <b>LON");
  await type("Noise", "0.0005");
  await enter();
  seen.badName = await problem();
  await type("Name", "ships");
  await redraw(enter);
  seen.feeds = await main.textContent();

  await press(button("Publish a file to ships"));
  const choose = (name, buffer) => page.getByLabel("File", { exact: true }).setInputFiles({ name, buffer, mimeType: "text/csv" });
  await choose("other.csv", Buffer.from("x,y\n1.5,2.5\n"));
  await press(button("Publish"));
  seen.badFile = await problem();
  await choose(input.name, readFileSync(input.file));
  const meter = await page.locator(".meter").elementHandle();
  await redraw(() => press(button("Publish")));
  seen.progress = await meter.textContent();
  seen.dataset = await main.textContent();

  async function openStream() {
    await visit("Streams");
    await press(button("Open a stream"));
    await type("Consumer's address", input.consumer);
    await type("Price per delivery", "12.50");
    await type("Currency", "usd");
    await type("Share of sales, in percent", "10");
  }
  await openStream();
  await redraw(enter);
  seen.terms = await main.textContent();
  await noteStanding();
  for (const change of ["Suspend", "Reinstate"]) {
    await press(button(change));
    await redraw(() => press(page.locator("dialog").getByRole("button", { name: change })));
    await noteStanding();
  }
  await openStream();
  await enter();
  seen.openedTwice = await page.locator("dialog .warning").textContent();
  await page.getByRole("dialog", { name: "Open a stream" }).waitFor({ state: "detached" });
  await page.getByLabel("End date").fill("2099-01-31");
  await press(button("Review"));
  await redraw(() => press(button("Save")));
  seen.upgraded = await page.locator("#notice").textContent();

  await visit("Overview");
  await redraw(() => press(button("Anchor now")));
  seen.anchoring = await main.locator(".card", { hasText: "Anchoring" }).textContent();

  await page.context().setOffline(true);
  await redraw(() => press(button("Refresh")));
  seen.offline = await main.textContent();
  await page.context().setOffline(false);
  await redraw(() => press(button("Try again")));

  await page.reload();
  await main.locator(".grid").waitFor();
  seen.cookies = await page.context().cookies();
  await redraw(() => press(button("Sign out")));
  seen.storedAfterSignOut = await page.evaluate(() => sessionStorage.length + localStorage.length);
  return seen;
};
