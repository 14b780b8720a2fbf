// Finds its way among a thousand consumers.
import { steps } from "./console.mjs";

export default async (page, input) => {
  const { main, redraw, signIn } = steps(page, input);
  const rows = () => main.locator(".grid tbody th a").evaluateAll((links) => links.map((link) => link.title));
  const follow = (name) => redraw(() => main.getByRole("link", { name, exact: true }).click());
  async function focusAfter(property, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
    return page.evaluate((name) => document.activeElement[name], property);
  }
  const seen = {};

  await signIn(input.provider);
  await redraw(() => main.getByLabel("Feed", { exact: true }).selectOption(input.feed));
  seen.tiles = await main.locator(".tile strong").allTextContents();
  seen.first = await rows();

  await main.locator("#filter").focus();
  seen.twoDown = await focusAfter("title", "Tab", "ArrowDown", "ArrowDown");
  await main.locator(".grid thead a").focus();
  seen.toTheRight = await focusAfter("hash", "ArrowRight");
  seen.afterTheGrid = await focusAfter("textContent", "Tab");

  await follow("Next");
  seen.second = await rows();
  await follow("Previous");
  seen.back = await rows();

  await main.getByLabel("Consumer", { exact: true }).fill("0x03E");
  await redraw(() => page.keyboard.press("Enter"));
  seen.found = await rows();
  seen.focusAfterSearch = await focusAfter("id");

  await follow(/^Suspended/);
  seen.suspended = await rows();
  return seen;
};
