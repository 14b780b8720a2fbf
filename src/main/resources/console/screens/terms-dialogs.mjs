// Opening a stream, and changing its terms.
import { call, get, Problem, send, withQuery } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { dialog, feedOptions, field, input, row, select, shownFor, submit, watch } from "../forms.mjs";
import { go, refresh } from "../navigation.mjs";
import { button, code, note, recorded, streamHref, warning } from "../widgets.mjs";
import { streamPath } from "./stream-dialogs.mjs";
import { comparison, EARLY, sameTerms, termsOf } from "./terms.mjs";

const DEFAULTS = termsOf({ window: format.UNITS.days, early: "hold" });
const LICENCE_BYTES = 2 ** 20;

async function keepLicence(file) {
  if (file.size > LICENCE_BYTES) throw new Problem(`A licence's file has at most 1 MiB, and this one has ${format.bytes(file.size)}.`);
  const answer = await call("POST", "/v1/licences", { body: file, headers: { "Content-Type": "application/octet-stream" } });
  return (await answer.json()).hash;
}

/**
 * The fields for terms, and `edits`, which gives only the terms whose fields were touched. A field
 * cannot hold every term exactly, such as an end in the middle of a day, so no other is read back.
 */
function termsForm(terms) {
  const [length, unitName] = format.inUnits(terms.window);
  const amount = input("amount", { type: "number", min: 1, required: true, value: length });
  const unit = select("unit", Object.keys(format.UNITS).map((name) => [name, name]), unitName);
  const early = select("early", Object.entries(EARLY), terms.early);
  const price = input("price", { inputmode: "decimal", value: terms.price });
  const currency = input("currency", { value: terms.currency });
  const share = input("share", { inputmode: "decimal", value: terms.share });
  const start = select("start", [["", "None: no back catalogue"], ["first", "The feed's first"], ["id", "A given dataset"]],
    terms.from === null ? "" : terms.from === 0 ? "first" : "id");
  const from = input("from", { type: "number", min: 1, required: true, value: terms.from || null });
  const last = input("last", { type: "date", max: format.LAST_DAY, value: terms.until === null ? null : format.lastDay(terms.until) });
  const licence = select("licence", [["", "None"], terms.licence && ["kept", "The same file"], ["file", "From a file"]].filter(Boolean), terms.licence ? "kept" : "");
  const title = input("title", { required: true, maxlength: 200, value: terms.licence?.title });
  const retitled = watch(title);
  const readers = [
    [watch(amount, unit), (values) => ({ window: values.amount * format.UNITS[values.unit] })],
    [watch(early), (values) => ({ early: values.early })],
    [watch(price, currency), (values) => {
      if (values.price && !values.currency) throw new Problem("Give the price's currency.");
      if (!values.price && values.currency && terms.price === null) throw new Problem("Give both a price and its currency, or neither.");
      return values.price ? { price: values.price, currency: values.currency.toUpperCase() } : { price: null, currency: null };
    }],
    [watch(share), (values) => ({ share: values.share || null })],
    [watch(start, from), (values) => ({ from: values.start ? Number(values.from ?? 0) : null })],
    [watch(last), (values) => ({ until: values.last ? Date.parse(values.last) + format.UNITS.days : null })],
    [watch(licence, title), async (values) => ({
      licence: values.licence
        ? { hash: values.file ? await keepLicence(values.file) : terms.licence.hash, title: retitled() ? values.title : terms.licence.title }
        : null,
    })],
  ];
  const fields = h("div", { class: "stack terms" },
    row(field("Time to report", amount), field("Unit", unit), field("While a report is due", early)),
    row(field("Price per delivery", price, "Optional, such as 12.50."), field("Currency", currency, "Such as USD."),
      field("Share of sales, in percent", share, "Optional, such as 10.")),
    row(field("First dataset", start, "With none, a new stream starts at the newest."), shownFor(start, ["id"], field("Dataset's id", from)),
      field("End date", last, "Optional. It includes that whole day in UTC.")),
    row(field("Licence", licence, "The consumer signs it with each delivery."),
      shownFor(licence, ["kept", "file"], field("Licence's title", title, "The log keeps it for good."))),
    shownFor(licence, ["file"], field("Licence's file", input("file", { type: "file", required: true }), "At most 1 MiB. Plain text is easiest for consumers to read.")));
  async function edits(values) {
    const touched = {};
    for (const [changed, read] of readers) if (changed()) Object.assign(touched, await read(values));
    return touched;
  }
  return { fields, edits };
}

function review(stream, before, after) {
  const reopens = stream.status === "closed";
  if (!reopens && sameTerms(before, after)) throw new Problem("These are the terms in force. Change one, or cancel.");
  const content = [h("p", {}, "For ", code(stream.consumer), ` on ${stream.feed}, from the next delivery on.`), comparison(before, after, reopens)];
  return dialog("Review the terms", content, submit(reopens ? "Open" : "Save"), async () => {
    const path = withQuery(streamPath(stream), { replaces: reopens ? null : stream.terms });
    const receipt = await send("PUT", path, after).catch((failure) => {
      if (failure.code !== "terms-changed") throw failure;
      refresh();
      throw new Problem("Someone changed these terms meanwhile, and nothing was saved. Go back, cancel, and start from the new ones.");
    });
    recorded(reopens ? "Opened" : "The terms apply from the next delivery on", receipt);
    go(streamHref(stream));
  }, "Back");
}

const titleFor = ({ status }) => (status === "closed" ? "Open again" : "Change terms");

function changeTerms(stream, body, entered) {
  const before = termsOf(body);
  const draft = { ...before, ...entered };
  const { fields, edits } = termsForm(draft);
  const about = entered
    ? warning(`This consumer already has a stream on ${stream.feed}. These are its terms, with what you entered put in. Nothing is saved yet.`)
    : note("What you leave alone stays as it is.");
  dialog(titleFor(stream), [about, fields], submit("Review"), async (values) => review(stream, before, { ...draft, ...(await edits(values)) }));
}

export const termsButton = (stream, body) => button(titleFor(stream), () => changeTerms(stream, body), { id: "terms" });

export function openStream(feeds, feed) {
  const who = [
    field("Feed", select("feed", feedOptions(feeds), feed)),
    field("Consumer's address", input("consumer", { required: true, placeholder: "0x…", pattern: "\\s*0x[0-9a-fA-F]{40}\\s*", title: "0x and 40 hex digits" }),
      ["The consumer gets it from its wallet, or from ", code("attestream key new"), "."]),
  ];
  const { fields, edits } = termsForm(DEFAULTS);
  dialog("Open a stream", [who, fields], submit("Open"), async (values) => {
    const entered = await edits(values);
    // The same route replaces all the terms of a stream that exists.
    const { items: [known] } = await get("/v1/streams", { feed: values.feed, consumer: values.consumer });
    if (known) return changeTerms(known, (await get(`/v1/records/${known.terms}`)).entry.body, entered);
    const receipt = await send("PUT", streamPath(values), { ...DEFAULTS, ...entered });
    recorded("Opened", receipt);
    go(streamHref(receipt.entry.body));
  });
}
