// Tracing a leaked file: the verdict, the scores and the evidence.
import { allFeeds, get, upload } from "../api.mjs";
import { fill, h, save } from "../dom.mjs";
import * as format from "../format.mjs";
import { feedOptions, field, filePicker, form, row, select, submit, uploadMeter } from "../forms.mjs";
import { canWrite } from "../session.mjs";
import { button, card, code, empty, facts, heading, link, note, streamHref, warning } from "../widgets.mjs";
import { recordLinks } from "./record-words.mjs";
import { scorePlot } from "./score-plot.mjs";
import { confirmUpgrade } from "./upgrade.mjs";

const BOUNDS = [["1e-6", "One in a million"], ["1e-9", "One in a billion"], ["1e-12", "One in a trillion"]];

/** What the evidence means for the stream's later copies, on a log of this version. */
function laterCopies(version) {
  const element = h("div");
  const fresh = () => fill(element, note("Downloading it starts a new key epoch for the accused stream, so the key that it reveals marks no later copy."));
  return version > 1 ? fresh() : fill(element, warning(
    "This log is at version 1, so the key that the evidence reveals still marks this stream's later copies. After an upgrade, downloading it starts a new key epoch. ",
    button("Upgrade the log…", () => confirmUpgrade(fresh), { class: "plain" })));
}

function evidence({ feed, file, bound, version }) {
  const meter = uploadMeter("Sent. The server is putting the evidence together…");
  const about = note("The evidence is a ZIP file from which a third party can rerun the test. Whoever has it has the matching datasets, and can remove or forge the accused stream's mark, so give it only to those who must judge it.");
  return form([about, laterCopies(version), meter.element], submit("Download the evidence"), async () => {
    const answer = await meter.during((progress) => upload(`/v1/feeds/${feed}/evidence`, file, { progress, query: { bound } }));
    save(answer.blob, `evidence-${feed}.zip`);
  });
}

function finding(result, request) {
  const { accused, ranking, matched, verdict, notes } = result;
  const { feed, file } = request;
  const traced = accused.length > 0;
  return [
    h("section", { class: `card verdict ${traced ? "missed" : "closed"}` },
      h("h2", { tabindex: -1 }, traced ? `Traced to ${accused.length === 1 ? "one consumer's copy" : `the copies of ${accused.length} consumers`}` : "Nobody is accused"),
      h("p", {}, verdict),
      facts({
        File: [h("bdi", {}, file.name), `, against feed ${feed}`],
        Accused: traced && accused.map((consumer) => h("div", {}, link(streamHref({ feed, consumer }), code(consumer)))),
        Matched: `${format.number(matched.found)} of ${format.number(matched.total)} ${matched.unit}`,
        Datasets: matched.datasets.length > 0 && recordLinks(matched.datasets),
        Notes: notes.length > 0 && notes.map((text) => h("div", {}, text)),
      }),
      traced && [note("A trace shows whose copy leaked, not who leaked it: the provider holds each copy too."), evidence(request)]),
    ranking.length > 0 && card("Scores against the threshold", scorePlot(result)),
  ];
}

export default async ({ feed }) => {
  const title = heading("Trace a leak", "Find whose copy a file came from. Nobody is accused unless chance is ruled out.");
  if (!canWrite()) return [title, card(null, empty("Only the provider can trace", "Tracing uses the provider's secret. Ask the provider for the evidence, which anyone can rerun."))];
  const feeds = await allFeeds();
  if (feeds.length === 0) return [title, card(null, empty("Nothing to trace against", "A leak is compared with a feed's datasets.", link("#/feeds", "Go to the feeds")))];
  const meter = uploadMeter("Sent. The server is comparing it with each consumer's mark…");
  const result = h("div", { class: "pair" });
  const fields = [
    row(field("Feed", select("feed", feedOptions(feeds), feed)), field("Risk of accusing an innocent consumer", select("bound", BOUNDS))),
    filePicker("Leaked file", "Choose it, or drop it here. An excerpt or an edited copy may be enough."),
    meter.element,
  ];
  const search = form(fields, submit("Trace"), async (request) => {
    fill(result);
    const answer = await meter.during((progress) => upload(`/v1/feeds/${request.feed}/traces`, request.file, { progress, query: { bound: request.bound } }));
    const { version } = await get("/v1/version");
    fill(result, finding(await answer.json(), { ...request, version })).querySelector("h2").focus();
  });
  return [title, card(null, search), result];
};
