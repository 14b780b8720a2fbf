// Withdrawing a dataset, and telling what came of it.
import { each, send } from "../api.mjs";
import { h } from "../dom.mjs";
import * as format from "../format.mjs";
import { checkbox, dialog, message, reasonField, submit } from "../forms.mjs";
import { refresh } from "../navigation.mjs";
import { button, code, link, note, quoted, recordLink, streamHref, warning } from "../widgets.mjs";

const LISTED = 20;

async function firstHolders(dataset, deliveries) {
  const holders = [];
  if (deliveries === 0) return holders;
  for await (const { kind, holder } of each(`/v1/records/${dataset}/descendants`)) {
    if (kind === "delivery" && holders.push(holder) === Math.min(deliveries, LISTED)) break;
  }
  return holders;
}

async function tell({ id, feed }, { receipt, deliveries, credits, uncredited, suspended }) {
  const list = (consumers) => h("ul", {}, consumers.map((consumer) => h("li", {}, link(streamHref({ feed, consumer }), code(consumer)))));
  // The withdrawal stands whether or not the names can be read.
  const holders = await firstHolders(id, deliveries).catch(() => []);
  message(`Dataset ${id} is withdrawn`, [
    h("p", {}, recordLink(receipt.entry.index, `Record ${receipt.entry.index}`), " withdrew it. ",
      deliveries === 0 ? "Nobody had received it." : `${format.count(deliveries, "consumer")} had received it, and may still hold a copy:`),
    holders.length > 0 && list(holders),
    deliveries > holders.length && note(`The lineage of `, recordLink(id, `dataset ${id}`), ` names all ${format.number(deliveries)}.`),
    credits.length > 0 && h("p", {}, `${format.count(credits.length, "charge is", "charges are")} credited.`),
    uncredited > 0 && h("p", {}, `${format.count(uncredited, "delivery is", "deliveries are")} still charged. You can credit the dataset's charges later.`),
    suspended.length > 0 && [warning("These were suspended for not reporting it, and stay suspended until you reinstate them:"), list(suspended)],
  ]);
}

async function withdraw(dataset, credit, reason) {
  const result = await send("POST", `/v1/records/${dataset.id}/withdrawal`, { credit, reason: reason || null });
  await tell(dataset, result);
  refresh();
}

const confirmWithdrawal = (dataset) =>
  dialog(`Withdraw dataset ${dataset.id}?`, [
    h("p", {}, quoted(dataset.name), " is never offered or downloaded again, and no report is owed for it. Consumers keep the copies that they have, and those can still be traced."),
    warning("A withdrawal is permanent."),
    reasonField(),
    checkbox("credit", "Credit each consumer that was charged for it"),
  ], submit("Withdraw", "danger"), ({ credit, reason }) => withdraw(dataset, Boolean(credit), reason));

/** Withdrawing again adds the credits that are missing. */
const confirmCredits = (dataset) =>
  dialog(`Credit the charges for dataset ${dataset.id}?`, [
    h("p", {}, "Each charge for ", quoted(dataset.name), " that is not credited yet is cancelled. A credit is permanent."),
  ], submit("Credit"), () => withdraw(dataset, true, dataset.reason));

export function withdrawButton(dataset) {
  const [label, name, confirm] = dataset.withdrawal === null
    ? ["Withdraw", `Withdraw dataset ${dataset.id}`, confirmWithdrawal]
    : ["Credit charges", `Credit charges for dataset ${dataset.id}`, confirmCredits];
  return button(label, () => confirm(dataset), { id: `withdraw-${dataset.id}`, "aria-label": name });
}
