// The forms of values. A form is a function of a value and its name that throws Malformed.
import { getAddress } from "ethers";
import { isObject, Malformed, quote } from "./json.mjs";

const HALF_ORDER = 0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0n;

export const form = (expected, fits) => (value, name) => {
  if (!fits(value)) throw new Malformed(`${name} must be ${expected}`);
};

const matches = (pattern, value) => typeof value === "string" && pattern.test(value);
export const matching = (expected, pattern) => form(expected, (value) => matches(pattern, value));
export const between = (least, most) =>
  form(`a whole number from ${least} to ${most}`, (value) => Number.isInteger(value) && value >= least && value <= most);
export const oneOf = (...allowed) => form(allowed.map((value) => JSON.stringify(value)).join(" or "), (value) => allowed.includes(value));
export const nullable = (inner) => (value, name) => value === null || inner(value, name);

export const anything = () => {};
export const text = form("a string", (value) => typeof value === "string");
export const integer = between(0, Number.MAX_SAFE_INTEGER);
export const positive = between(1, Number.MAX_SAFE_INTEGER);
export const address = matching("0x and 40 lower-case hex digits", /^0x[0-9a-f]{40}$/);
export const bytes32 = matching("0x and 64 lower-case hex digits", /^0x[0-9a-f]{64}$/);
export const decimal = matching("a decimal in a string", /^(0|[1-9][0-9]{0,17})(\.[0-9]{1,18})?$/);
export const signature = form(
  "0x and 130 lower-case hex digits, with a low s and v as 27 or 28",
  (value) => matches(/^0x[0-9a-f]{128}1[bc]$/, value) && BigInt(`0x${value.slice(66, 130)}`) <= HALF_ORDER,
);

/** Outside an entry nothing is hashed, so hex may be in either case. */
export const anyCaseBytes32 = matching("0x and 64 hex digits", /^0x[0-9a-fA-F]{64}$/);
export function anyCaseAddress(value, name) {
  matching("0x and 40 hex digits", /^0x[0-9a-fA-F]{40}$/)(value, name);
  try {
    getAddress(value);
  } catch {
    throw new Malformed(`${name} fails its EIP-55 checksum; look for a typing error`);
  }
}

export const listOf = (element) => (value, name) => {
  form("an array", Array.isArray)(value, name);
  value.forEach((item, i) => element(item, `${name}[${i}]`));
};

/** An object with exactly these fields, which also keeps each rule. */
export const object = (fields, ...rules) => (value, name) => {
  form("a JSON object", isObject)(value, name);
  for (const [field, check] of Object.entries(fields)) {
    if (!(field in value)) throw new Malformed(`${name} needs the field "${field}"`);
    check(value[field], `${name}.${field}`);
  }
  const unknown = Object.keys(value).find((field) => !Object.hasOwn(fields, field));
  if (unknown !== undefined) throw new Malformed(`${name} has an unknown field ${quote(unknown)}`);
  rules.forEach((rule) => rule(value, name));
};
