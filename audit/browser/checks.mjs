// How a check came out. The names and outcomes are those that `attestream verify --json` prints.
const outcome = (outcome) => (name, detail) => ({ name, outcome, detail });

export const passed = outcome("passed");
export const failed = outcome("failed");
/** It was asked for, and could not be made. */
export const unknown = outcome("unknown");
/** It was not asked for. */
export const skipped = outcome("skipped");

export const equal = (name, what, expected, found) =>
  expected === found ? passed(name, `${what} is ${found}`) : failed(name, `${what} is wrong: expected ${expected}, found ${found}`);

/** A failed check outweighs one that could not be made. */
export function conclude(checks) {
  const first = (outcome) => checks.find((check) => check.outcome === outcome);
  if (first("failed")) return { verdict: "wrong", reason: first("failed").detail };
  if (first("unknown")) return { verdict: "could-not-check", reason: first("unknown").detail };
  const anchorChecked = checks.some((check) => check.name === "anchor" && check.outcome === "passed");
  const reason = anchorChecked
    ? "the record is signed, in the log, and anchored on the chain"
    : "the record is signed and in the log; the anchor was not checked";
  return { verdict: "verified", reason, anchorChecked };
}
