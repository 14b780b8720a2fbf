// Strict JSON in, canonical JSON out. JSON.parse would hide duplicate keys and round numbers.
import { printParseErrorCode, visit } from "jsonc-parser";

export const MAX_BYTES = 1 << 20;
const MAX_DEPTH = 16;
const MAX_NUMBER_LENGTH = 1000;

/** The input breaks the protocol's format. */
export class Malformed extends Error {}

export const quote = (text) => JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);

/** JSON starts with an ASCII character, so its first two bytes tell the encoding. */
function decode(bytes) {
  const [first, second] = bytes;
  let encoding = "utf-8";
  if (first === 0 || (first === 0xfe && second === 0xff)) encoding = "utf-16be";
  else if (second === 0 || (first === 0xff && second === 0xfe)) encoding = "utf-16le";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Malformed(`it is not valid ${encoding.toUpperCase()} text; save it as UTF-8`);
  }
}

/** Decides from the digits, as a double would round 5.0000000000000000001 to 5. */
function isWhole(spelling) {
  const [, whole, fraction = "", exponent = "0"] = /^-?(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(spelling);
  const afterPoint = (whole + fraction).slice(Math.max(0, whole.length + Number(exponent)));
  return !/[1-9]/.test(afterPoint) && Number.isSafeInteger(Number(spelling));
}

/**
 * Throws unless the bytes are JSON within the limits. `flaw` names the first thing in it that two
 * readers could understand differently; `value` must not be believed if there is one.
 */
export function readJson(bytes) {
  if (bytes.length > MAX_BYTES) throw new Malformed(`it is too large: the limit is ${MAX_BYTES} bytes`);
  const text = decode(bytes);
  const top = [];
  const open = [top];
  let key, flaw;

  const at = (line, column) => `at line ${line + 1}, column ${column + 1}`;
  const put = (value) => (Array.isArray(open.at(-1)) ? open.at(-1).push(value) : (open.at(-1)[key] = value));
  const begin = (make) => (_offset, _length, ...place) => {
    if (open.length > MAX_DEPTH) throw new Malformed(`it is nested too deeply ${at(...place)}: the limit is ${MAX_DEPTH}`);
    const container = make();
    put(container);
    open.push(container);
  };
  const checkText = (value, place) => {
    if (/\p{Surrogate}/u.test(value)) flaw ??= `the text ${at(...place)} holds half a surrogate pair`;
  };

  const visitor = {
    onObjectBegin: begin(() => Object.create(null)),
    onArrayBegin: begin(() => []),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty(name, _offset, _length, ...place) {
      if (name in open.at(-1)) flaw ??= `duplicate key ${quote(name)} ${at(...place)}`;
      checkText(name, place);
      key = name;
    },
    onLiteralValue(value, offset, length, ...place) {
      if (typeof value === "string") checkText(value, place);
      if (typeof value === "number") {
        if (length > MAX_NUMBER_LENGTH) throw new Malformed(`the number ${at(...place)} is too long`);
        const spelling = text.slice(offset, offset + length);
        if (!isWhole(spelling)) flaw ??= `the number ${quote(spelling)} ${at(...place)} is not a whole number below 2^53`;
      }
      put(value);
    },
    onError(code, _offset, _length, ...place) {
      const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
      throw new Malformed(`it is not valid JSON ${at(...place)}: ${cause}`);
    },
  };
  visit(text, visitor, { disallowComments: true });
  return { value: top[0], flaw };
}

export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** RFC 8785 is defined by JSON.stringify and by JavaScript's order of strings. */
export function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical).join(",")}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value).sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`);
  return `{${members.join(",")}}`;
}
