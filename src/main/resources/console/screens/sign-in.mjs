import { call, Problem } from "../api.mjs";
import { h } from "../dom.mjs";
import { field, form, input, submit } from "../forms.mjs";
import * as session from "../session.mjs";
import { card, code, heading, link, note } from "../widgets.mjs";

const UNKNOWN = "This server does not know that token. Paste the whole of it, and check that it has not expired.";

async function enter({ token }) {
  if (!/^[!-~]+$/.test(token)) throw new Problem(UNKNOWN);
  const answer = await call("GET", "/v1/role", { token }).catch((failure) => {
    throw failure.status === 401 ? new Problem(UNKNOWN) : failure;
  });
  const { role } = await answer.json();
  if (role === "party") throw new Problem("That is a consumer's session. The console is for the provider and its auditors.");
  session.begin(token, role);
}

export default (reason) =>
  h("div", { class: "sign-in" },
    card(null,
      heading("Sign in", "With the provider's token you run feeds and streams. With an auditor's you can only read."),
      reason && h("p", { class: "problem", role: "alert" }, reason),
      form(
        field("Token", input("token", { type: "password", required: true }),
          ["The server keeps ", code("provider.token"), " and ", code("auditor.token"), " in its data folder."]),
        submit("Sign in"), enter)),
    note("To check a receipt you need no token: ", link("/verify", "open the verifier"), "."));
