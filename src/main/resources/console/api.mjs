// Calls the JSON API. It uses XMLHttpRequest because fetch cannot tell an upload's progress.
import * as session from "./session.mjs";

/** The newest version of the protocol that the console understands. */
export const PROTOCOL = 2;

/** A failure whose message is fit to show. */
export class Problem extends Error {
  constructor(message, status = 0, code = null) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

/** Leaves out the parameters that have no value. */
export function withQuery(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  return given.length ? `${path}?${given.map((pair) => pair.map(encodeURIComponent).join("=")).join("&")}` : path;
}

function exchange(method, url, { token, body, headers = {}, progress, signal }) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, url);
    request.responseType = "blob";
    Object.entries({ ...headers, "Attestream-Version": PROTOCOL, Authorization: `Bearer ${token}` }).forEach((pair) => request.setRequestHeader(...pair));
    if (progress) {
      request.upload.onprogress = (event) => progress(event.loaded, event.total);
      request.upload.onload = () => progress(body.size, body.size);
    }
    request.onload = () => resolve(request);
    request.onabort = () => reject(new Problem("The request was cancelled."));
    request.onerror = () => {
      const upload = body instanceof File ? ", and that the file is readable and within its size limit" : "";
      reject(new Problem(`The server did not answer. Check that it is running${upload}, then try again.`));
    };
    signal?.addEventListener("abort", () => request.abort());
    request.send(body);
  });
}

async function problemOf({ response, status }) {
  try {
    const { detail, code } = JSON.parse(await response.text());
    return new Problem(detail[0].toUpperCase() + detail.slice(1).replace(/\.?$/, "."), status, code);
  } catch {
    return new Problem(`The server, or a proxy before it, answered with status ${status}. Try again in a moment.`, status);
  }
}

/** Resolves to a successful answer, or throws a Problem. A token that stops working signs out. */
export async function call(method, path, options = {}) {
  const token = options.token ?? session.current()?.token;
  const request = await exchange(method, withQuery(path, options.query), { ...options, token });
  if (request.status === 401 && token === session.current()?.token) {
    session.end("Your token has expired or was revoked. Sign in with a current one.");
  }
  if (request.status >= 300) throw await problemOf(request);
  const upgrade = request.getResponseHeader("Attestream-Upgraded");
  if (upgrade) dispatchEvent(new CustomEvent("upgraded", { detail: upgrade }));
  return {
    created: request.status === 201,
    blob: request.response,
    json: async () => JSON.parse(await request.response.text()),
    header: (name) => request.getResponseHeader(name),
  };
}

export const get = async (path, query) => (await call("GET", path, { query })).json();

/** Resolves to the answer, whose `created` is false if the log had the record already. */
export const write = (method, path, json) =>
  call(method, path, json && { body: JSON.stringify(json), headers: { "Content-Type": "application/json" } });

export const send = async (...request) => (await write(...request)).json();

/** Posts a file under its own name. */
export const upload = (path, file, options) =>
  call("POST", path, {
    ...options,
    body: file,
    query: { ...options.query, name: file.name },
    headers: { ...options.headers, "Content-Type": "application/octet-stream" },
  });

/** Every item of a list, read a page at a time. */
export async function* each(path) {
  let after = null;
  do {
    const page = await get(path, { after });
    yield* page.items;
    after = page.next;
  } while (after);
}

export async function allFeeds() {
  const feeds = [];
  for await (const feed of each("/v1/feeds")) feeds.push(feed);
  return feeds;
}

/** One dataset as its feed lists it, which tells whether it is withdrawn. */
export const datasetOf = async (feed, id) => (await get(`/v1/feeds/${feed}/datasets`, { after: id - 1, limit: 1 })).items[0];
