import { quote } from "./json.mjs";

const TIMEOUT_SECONDS = 20;
const ATTEMPTS = 4;
const MAX_ANSWER_BYTES = 16 << 20;

/** The endpoint gave no usable answer. That never counts against a receipt. */
export class Unavailable extends Error {}

async function readBody(response) {
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > MAX_ANSWER_BYTES) throw new Unavailable("the RPC endpoint's answer is too large");
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(limit)).text();
}

async function post(url, request, cancelled) {
  for (let attempt = 1; ; attempt++) {
    const response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
      credentials: "omit",
      redirect: "error",
      signal: AbortSignal.any([cancelled, AbortSignal.timeout(TIMEOUT_SECONDS * 1000)]),
    });
    if (response.ok) return readBody(response);
    if (response.status !== 429 || attempt === ATTEMPTS) throw new Unavailable(`the RPC endpoint answered with HTTP status ${response.status}`);
    await new Promise((resume) => setTimeout(resume, 250 * 2 ** attempt));
  }
}

/** A JSON-RPC caller. Its messages leave out the URL, which often holds an API key. */
export const endpoint = (url, cancelled) => async (method, ...params) => {
  let answer;
  try {
    answer = JSON.parse(await post(url, { jsonrpc: "2.0", id: 1, method, params }, cancelled));
  } catch (error) {
    if (error instanceof Unavailable) throw error;
    if (error instanceof SyntaxError) throw new Unavailable("the RPC endpoint did not answer in JSON; check its URL");
    if (error.name === "TimeoutError") throw new Unavailable(`the RPC endpoint did not answer in ${TIMEOUT_SECONDS} seconds`);
    throw new Unavailable("the RPC endpoint cannot be reached; check its URL, and that it takes requests from web pages (CORS)");
  }
  if (answer?.error) throw new Unavailable(`the RPC endpoint refused ${method}: ${quote(String(answer.error.message))}`);
  if (answer?.result === undefined) throw new Unavailable(`the RPC endpoint gave no result for ${method}`);
  return answer.result;
};
