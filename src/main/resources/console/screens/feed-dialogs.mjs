// Creating a feed, changing its mark, and publishing to it.
import { datasetOf, Problem, send, upload, write } from "../api.mjs";
import { fill, h } from "../dom.mjs";
import { listFolder, publishFolder } from "../folder-upload.mjs";
import * as format from "../format.mjs";
import { dialog, field, filePicker, input, select, shownFor, submit, uploadMeter, watch } from "../forms.mjs";
import { announce, go, href, refresh } from "../navigation.mjs";
import { note, quoted, recorded, recordLink, warning } from "../widgets.mjs";

const TYPES = [
  ["table", "Table: CSV, JSON, GeoJSON or Parquet"],
  ["image", "Image: PNG, JPEG, TIFF or WebP"],
  ["document", "Document: plain text or Markdown"],
  ["opaque", "Opaque: any file, not marked"],
];

const list = (text) => text.split(",").map((part) => part.trim());

/** The fields for a mark, and `read`. Settings of `current` that have no field, such as ranges, are kept. */
function markForm(current = { type: "table" }) {
  const known = current.columns ?? [];
  const types = TYPES.some(([name]) => name === current.type) ? TYPES : [...TYPES, [current.type, format.capital(current.type)]];
  const type = select("type", types, current.type);
  const columns = input("columns", { required: true, placeholder: "LAT, LON", value: known.map(({ name }) => name).join(", ") });
  const renamed = watch(columns);
  const noise = known.map(({ sigma }) => sigma);
  const fields = [
    field("Type", type),
    shownFor(type, ["table"],
      field("Columns to mark", columns, "Numeric columns, separated by commas."),
      field("Noise", input("sigma", { required: true, placeholder: "0.0005", value: new Set(noise).size === 1 ? noise[0] : noise.join(", ") }),
        "Its standard deviation, in the column's unit: one value, or one a column.")),
    shownFor(type, ["image"],
      field("Closeness to the master, in dB", input("psnr", { inputmode: "decimal", value: current.psnr }), "From 30 to 60; lower is a stronger mark. Leave it empty for the default.")),
    shownFor(type, ["document"], note("The mark lies in choices between equivalent spellings and wordings.")),
    shownFor(type, ["opaque"], warning("All consumers get the same bytes, so a leak cannot be traced to one of them.")),
  ];
  function read(values) {
    const kept = values.type === current.type ? current : { type: values.type, version: current.version };
    if (values.type === "image") return { ...kept, psnr: values.psnr || undefined };
    if (values.type !== "table") return kept;
    const [names, sigmas] = [renamed() ? list(values.columns) : known.map(({ name }) => name), list(values.sigma)];
    if (sigmas.length !== 1 && sigmas.length !== names.length) {
      throw new Problem(`There are ${sigmas.length} noise values for ${format.count(names.length, "column")}. Give one, or one a column, with decimal points.`);
    }
    return { ...kept, columns: names.map((name, i) => ({ ...known.find((one) => one.name === name), name, sigma: sigmas[i] ?? sigmas[0] })) };
  }
  return { fields, read };
}

export function createFeed() {
  const { fields, read } = markForm();
  const name = field("Name", input("feed", { required: true, maxlength: 64 }), "Letters, digits, dots, dashes and underscores. The name cannot change later.");
  dialog("Create a feed", [name, fields], submit("Create"), async (values) => {
    await send("POST", "/v1/feeds", { feed: values.feed, mark: read(values) });
    announce(`Created feed ${values.feed}. Publish a file to it next.`);
    go(href("/feeds"));
  });
}

export function changeMark(feed, current) {
  const { fields, read } = markForm(current);
  const about = note("It applies from the next dataset that you publish, and earlier ones keep their marks. Settings that are not shown here stay as they are, unless the type changes.");
  dialog(`Change the mark of ${feed}`, [about, fields], submit("Save"), async (values) => {
    const answer = await write("PUT", `/v1/feeds/${feed}/mark`, { mark: read(values) });
    recorded(answer.created ? "The mark applies from the next dataset on" : "That mark is in force already", await answer.json());
    refresh();
  });
}

/** Notes on how well a dataset carries its mark, which its page shows after publishing. */
export const assessments = new Map();

const meterFor = (noun) => uploadMeter(`Sent. The server is checking and recording the ${noun}…`);

function transmit(sender, { key, ifNew, meter, signal }) {
  signal.onabort = () => meter.element.hidden || announce("Stopped. If all had been sent, it may still be published: check the feed.");
  return meter.during((progress) => sender({ progress, signal, query: { ifNew }, headers: { "Idempotency-Key": key } }));
}

async function showPublished(answer) {
  const { entry } = await answer.json();
  assessments.set(entry.index, JSON.parse(answer.header("Attestream-Assessment"))?.notes);
  announce("Published as ", recordLink(entry.index, `dataset ${entry.index}`), ".");
  go(href(`/records/${entry.index}`));
}

function confirmDuplicate({ id, name, withdrawal }, noun, sender, key) {
  const meter = meterFor(noun);
  const content = [
    h("p", {}, "The same bytes are ", recordLink(id, `dataset ${id}`), ", ", quoted(name), withdrawal !== null && ", which was withdrawn", ". Nothing new was published."),
    warning(`If you publish the ${noun} again, it is offered again, and each consumer that fetches it on terms with a price is charged again.`),
    meter.element,
  ];
  return dialog(`The feed has this ${noun} already`, content, submit("Publish again", "danger"),
    async (values, signal) => showPublished(await transmit(sender, { key, meter, signal })), "Back");
}

/** `senderOf` makes, from the form's values, the function that sends the dataset. */
function publishDialog(feed, noun, picker, senderOf) {
  const meter = meterFor(noun);
  // One key for each choice: sending it again after a lost answer makes no second dataset.
  let key;
  picker.addEventListener("change", () => (key = null));
  dialog(`Publish to ${feed}`, [picker, meter.element], submit("Publish"), async (values, signal) => {
    key ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    const sender = senderOf(values);
    const answer = await transmit(sender, { key, ifNew: true, meter, signal });
    const known = !answer.created && answer.header("Attestream-Duplicate-Of");
    return known ? confirmDuplicate(await datasetOf(feed, known), noun, sender, key) : showPublished(answer);
  });
}

const FINAL = "A dataset can be withdrawn, but consumers keep what they have fetched.";

export const publish = (feed) =>
  publishDialog(feed, "file", filePicker("File", `Choose it, or drop it here. ${FINAL}`),
    ({ file }) => (options) => upload(`/v1/feeds/${feed}/datasets`, file, options));

export function publishDirectory(feed) {
  // It has no name, so that the form does not list every file among its values.
  const picker = input(null, { type: "file", webkitdirectory: true, required: true });
  const summary = h("div", { class: "stack", role: "status" });
  let folder;
  picker.addEventListener("change", () => {
    folder = listFolder(picker.files);
    const { name, entries, size, suspect } = folder;
    fill(summary, name && h("p", {}, quoted(name), `: ${format.bytes(size)} in ${format.count(entries.length, "file")}`),
      suspect.length > 0 && warning(`The folder is published whole, with ${format.count(suspect.length, "file")} seldom meant to be sold, such as `, quoted(suspect[0]), "."));
  });
  const content = h("div", { class: "stack" }, field("Folder", picker, `It becomes one dataset. Files that the server has are not sent again. ${FINAL}`), summary);
  publishDialog(feed, "folder", content, () => (options) => publishFolder(feed, folder, options));
}
