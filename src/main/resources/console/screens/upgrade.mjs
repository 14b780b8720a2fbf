// The log's protocol version, and its upgrade.
import { PROTOCOL, send } from "../api.mjs";
import { h } from "../dom.mjs";
import { dialog, submit } from "../forms.mjs";
import { refresh } from "../navigation.mjs";
import { canWrite } from "../session.mjs";
import { badge, button, card, note, recorded, recordLink, warning } from "../widgets.mjs";

const WHO = [
  ["Auditors, and all who verify receipts,", " must update their tools first. An older verifier calls the new records wrong."],
  ["Every server of this log", " must be updated. An older one refuses to write."],
  ["Consumers", " must update only for terms with a licence, a first dataset or an end date, and to skip a dataset."],
];

export function confirmUpgrade(afterwards) {
  const content = [h("ul", {}, WHO.map(([who, what]) => h("li", {}, h("strong", {}, who), what))), warning("An upgrade cannot be undone. The records so far stay valid.")];
  dialog(`Upgrade the log to version ${PROTOCOL}?`, content, submit("Upgrade", "danger"), async () => {
    recorded("Upgraded", await send("POST", "/v1/upgrade"));
  }).then((upgraded) => upgraded && afterwards());
}

export const upgradedNotice = (id, dismiss) => [
  h("p", {}, `That needed version ${PROTOCOL} of the protocol. The log had no delivery yet, so it was upgraded (`, recordLink(id, `record ${id}`),
    "). Its auditors and its other servers need up-to-date tools."),
  button("Dismiss", dismiss),
];

export function versionCard({ version, upgrade, supported }) {
  const behind = version < supported;
  return card(["Protocol", badge(behind ? "closed" : "clear", `Version ${version}`)],
    upgrade === null
      ? note("Withdrawals, credits, licences, end dates and the back catalogue need version 2.")
      : note("Upgraded by ", recordLink(upgrade, `record ${upgrade}`), "."),
    behind && canWrite() && button("Upgrade the log…", () => confirmUpgrade(refresh), { id: "upgrade" }));
}
