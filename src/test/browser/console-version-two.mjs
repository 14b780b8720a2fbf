// A provider upgrades a log that is in use and does all that version 2 allows; then an auditor looks.
import { readFileSync } from "node:fs";
import { steps } from "./console.mjs";

export default async (page, input) => {
  const { main, button, download, open, problem, redraw, signIn } = steps(page, input);
  const seen = { auditorButtons: [], tooWide: [], records: {} };
  const text = async (locator) => (await locator.innerText()).replace(/\s+/g, " ");
  const dialog = (name) => page.getByRole("dialog", { name });
  const control = (label) => page.locator("dialog").last().getByLabel(label, { exact: true });
  const click = (name) => button(name).click();
  const labels = (locator) => locator.evaluateAll((all) => all.map((one) => one.ariaLabel));
  async function dismiss() {
    const top = await page.locator("dialog").last().elementHandle();
    await page.keyboard.press("Escape");
    await top.waitForElementState("hidden");
  }
  async function api(method, path, data, token = input.provider) {
    const answer = await page.request.fetch(input.url + path, { method, data, headers: { Authorization: `Bearer ${token}`, "Attestream-Version": "2" } });
    if (!answer.ok()) throw new Error(await answer.text());
    return answer.json();
  }
  async function review() {
    await click("Review");
    return text(dialog("Review the terms"));
  }

  await signIn(input.provider);
  seen.versionOne = await text(main.locator(".card", { hasText: "Protocol" }));

  await open("/feeds/boats");
  await click(`Withdraw dataset ${input.mistake}`);
  await control("Reason").fill(input.hostile);
  seen.withdrawQuestion = await text(dialog(/^Withdraw/));
  await click("Withdraw");
  await problem();
  seen.refused = await text(dialog(/^Withdraw/));
  await click("Upgrade the log…");
  seen.upgradeQuestion = await text(dialog(/^Upgrade/));
  await click("Upgrade");
  await dialog(/^Upgrade/).waitFor({ state: "detached" });
  await redraw(() => click("Withdraw"));
  seen.withdrawn = await text(dialog(/is withdrawn/));
  await dismiss();
  await click(`Credit charges for dataset ${input.mistake}`);
  await redraw(() => click("Credit"));
  seen.creditedLater = await text(dialog(/is withdrawn/));
  await dismiss();
  await click(`Withdraw dataset ${input.extra}`);
  await control("Credit each consumer that was charged for it").check();
  await redraw(() => click("Withdraw"));
  seen.withdrawnWithCredit = await text(dialog(/is withdrawn/));
  await dismiss();
  seen.datasets = await text(main);

  await api("POST", "/v1/skips", input.skip, input.skipper);
  await api("POST", "/v1/deliveries", input.consent, input.consenter);
  await api("POST", "/v1/moves", input.move);

  await click("Publish a file");
  await control("File").setInputFiles(input.duplicate);
  await click("Publish");
  seen.duplicate = await text(dialog(/has this file/));
  seen.datasetsBeforeInsisting = (await api("GET", "/v1/feeds/boats/datasets")).items.length;
  await redraw(() => click("Publish again"));

  await api("POST", "/v1/feeds", { feed: "shards", mark: { type: "opaque" } });
  const uploads = [];
  page.on("request", (request) => /\/v1\/files(?!\/missing)/.test(request.url()) && uploads.push(request.method()));
  async function chooseFolder() {
    await open("/feeds/shards");
    await click("Publish a folder");
    await control("Folder").setInputFiles(input.shards);
    await dialog(/^Publish to/).getByText(/in \d+ files/).waitFor();
  }
  await chooseFolder();
  seen.folderChosen = await text(dialog(/^Publish to/));
  await redraw(() => click("Publish"));
  seen.folderRecord = await text(main);
  await chooseFolder();
  await click("Publish");
  seen.folderDuplicate = await text(dialog(/has this folder/));
  seen.folderUploads = uploads.sort().join(" ");
  await click("Back");
  await page.locator("dialog").nth(1).waitFor({ state: "detached" });
  await click("Cancel");
  await page.locator("dialog").waitFor({ state: "detached" });

  await open("/feeds/boats");
  await click("Change the mark");
  await control("Noise").fill("0.002");
  seen.markQuestion = await text(dialog(/^Change the mark/));
  await redraw(() => click("Save"));

  const stream = `/streams/boats/${input.newcomer}`;
  await open(stream);
  await click("Change terms");
  await control("First dataset").selectOption("first");
  await control("End date").fill("2099-01-31");
  await control("Licence").selectOption("file");
  await control("Licence's title").fill(input.hostile);
  await control("Licence's file").setInputFiles({ name: "licence.html", mimeType: "text/html", buffer: Buffer.from(input.licence) });
  await text(dialog("Change terms"));
  seen.added = await review();
  await redraw(() => click("Save"));
  await click("Read the licence");
  await text(page.locator("dialog:has(pre)"));
  seen.licence = await page.locator("dialog pre").textContent();
  await download(button("Download"));
  await dismiss();

  await open("/streams");
  await click("Open a stream");
  await control("Consumer's address").fill(input.newcomer);
  await control("Time to report").fill("2");
  await text(dialog("Open a stream"));
  await click("Open");
  await dialog("Open a stream").waitFor({ state: "detached" });
  await control("Price per delivery").fill("");
  await text(dialog("Change terms"));
  seen.dropped = await review();
  await redraw(() => click("Save"));
  seen.stream = await text(main);
  await click("New key epoch");
  await text(dialog(/key epoch/));
  await redraw(() => click("Start"));

  await open(`/streams/boats/${input.ending}`);
  await click("Change terms");
  await control("Share of sales, in percent").fill("5");
  await review();
  await api("PUT", `/v1/feeds/boats/streams/${input.ending}`, { window: 60000, until: 1234 });
  await redraw(() => click("Save"));
  seen.raced = await problem();
  await dismiss();
  await dismiss();
  await click("Change terms");
  await control("Share of sales, in percent").fill("5");
  await review();
  await redraw(() => click("Save"));

  await open(`/statements?first=2020-01-01&consumer=${input.heir}`);
  await click(`Credit record ${input.charge}`);
  await control("Reason").fill("<b>goodwill</b>");
  await text(dialog(/^Credit/));
  await redraw(() => click("Credit"));
  seen.statement = await text(main);

  await open("/trace?feed=boats");
  await page.getByLabel("Leaked file").setInputFiles({ name: "leak.csv", mimeType: "text/csv", buffer: readFileSync(input.leak) });
  await click("Trace");
  seen.verdict = await text(main.locator(".verdict"));
  await download(button("Download the evidence"));

  await open("/");
  seen.overview = await text(main);
  seen.rows = {};
  for (const row of await main.locator(".grid tbody tr").all()) {
    seen.rows[await row.locator("th a").getAttribute("title")] = [await row.locator(".badge").textContent(), ...(await labels(row.locator(".cell")))];
  }
  await redraw(() => click("Sign out"));

  async function read(path) {
    await open(path);
    if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth)) seen.tooWide.push(path);
    seen.auditorButtons.push(...(await main.getByRole("button", { disabled: false }).allTextContents()));
    return text(main);
  }
  await signIn(input.auditor);
  seen.list = await read("/records");
  await page.setViewportSize({ width: 320, height: 640 });
  for (const path of ["/feeds/boats", stream, `/statements?first=2020-01-01&consumer=${input.heir}`, "/"]) await read(path);
  seen.retired = await read(`/streams/boats/${input.move.statement.former}`);
  for (const kind of ["upgrade", "withdrawal", "credit", "skip", "move", "key-epoch", "feed-mark", "terms", "delivery"]) {
    const { id } = (await api("GET", `/v1/records?kind=${kind}`)).items.at(-1);
    seen.records[kind] = [await read(`/records/${id}`), ...(await labels(main.locator(".node")))].join("\n");
  }
  seen.withdrawnRecord = await read(`/records/${input.mistake}`);
  return seen;
};
