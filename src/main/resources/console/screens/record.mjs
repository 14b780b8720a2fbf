// One record: its parties, signatures, anchor and lineage.
import { call, datasetOf } from "../api.mjs";
import { h, save } from "../dom.mjs";
import * as format from "../format.mjs";
import { canWrite } from "../session.mjs";
import { badge, button, card, code, facts, heading, note, quoted, recordLink, time, warning } from "../widgets.mjs";
import { assessments } from "./feed-dialogs.mjs";
import { lineage } from "./lineage.mjs";
import { describe, signedFor } from "./record-words.mjs";
import { withdrawButton } from "./withdrawal.mjs";

function signatures({ kind, body, signatures }, provider) {
  const item = ([role, signature]) =>
    h("li", {},
      h("strong", {}, format.capital(role)), " ", code(role === "provider" ? provider : body[role]),
      h("details", {}, h("summary", {}, signedFor(role, kind)), code(signature)));
  return card("Signatures", h("ul", { class: "signatures" }, Object.entries(signatures).map(item)));
}

function anchoring({ anchor, proof }) {
  if (!anchor) {
    return card(["Anchor", badge("waiting", "Not yet")],
      note("The provider has signed a checkpoint that holds this record, but no chain has it yet. Until the next anchor, only the receipts that parties hold protect it."));
  }
  const size = Number(proof.split("\n\n")[1].split("\n")[1]);
  return card(["Anchor", badge("clear", "Anchored")],
    note(`The root of the log's first ${format.count(size, "record")}, this one among them, is on chain ${anchor.chainId}. Changing this record would no longer match that root.`),
    anchor.chainId === 31337 && note("That is a local chain for trying things: it gives no independent evidence."),
    facts({ Transaction: code(anchor.transaction), Contract: code(anchor.contract) }));
}

export default async (query, id) => {
  const [answer, trust] = await Promise.all([call("GET", `/v1/records/${id}`), call("GET", "/v1/trust")]);
  const receipt = await answer.json();
  const { entry } = receipt;
  const [sentence, details] = describe(entry);
  const kind = format.baseKind(entry.kind);
  const shown = { preparation: entry.index, delivery: entry.body.preparation }[kind];
  const dataset = shown && (await datasetOf(entry.body.feed, shown));
  const notes = assessments.get(entry.index) ?? [];
  return [
    heading(`${format.kind(kind)} · record ${entry.index}`, sentence,
      kind === "preparation" && canWrite() && withdrawButton(dataset),
      button("Download receipt", () => save(answer.blob, `receipt-${entry.index}.json`), { class: "primary" })),
    dataset?.withdrawal && warning(`Dataset ${dataset.id} was withdrawn by `, recordLink(dataset.withdrawal, `record ${dataset.withdrawal}`),
      dataset.reason ? [": ", quoted(dataset.reason)] : "."),
    notes.length > 0 && card("How well it carries its mark", notes.map((text) => h("p", {}, text))),
    card("Details", facts({ Recorded: time(entry.time), ...details })),
    h("div", { class: "pair" }, signatures(entry, (await trust.json()).provider), anchoring(receipt)),
    await lineage(entry, dataset),
    note("This page shows what the server says, and checks nothing. To check the record, give its receipt and a trust file to ",
      h("a", { href: "/verify", target: "_blank", rel: "noopener" }, "the verifier"), ". ",
      button("Download this server's trust file", () => save(trust.blob, "trust.json"), { class: "plain" })),
  ];
};
