// Calls the JSON API. It uses XMLHttpRequest because fetch cannot tell an upload's progress.
import * as session from "./session.mjs";

/** A failure whose message is fit to show. */
export class Problem extends Error {
  constructor(message, status = 0) {
    super(message);
    this.status = status;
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
    Object.entries({ ...headers, Authorization: `Bearer ${token}` }).forEach((pair) => request.setRequestHeader(...pair));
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
    const { detail } = JSON.parse(await response.text());
    return new Problem(detail[0].toUpperCase() + detail.slice(1).replace(/\.?$/, "."), status);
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
  return {
    blob: request.response,
    json: async () => JSON.parse(await request.response.text()),
    header: (name) => request.getResponseHeader(name),
  };
}

export const get = async (path, query) => (await call("GET", path, { query })).json();

export async function send(method, path, json) {
  const options = json && { body: JSON.stringify(json), headers: { "Content-Type": "application/json" } };
  return (await call(method, path, options)).json();
}

/** Posts a file under its own name. */
export const upload = (path, file, options) =>
  call("POST", path, {
    ...options,
    body: file,
    query: { ...options.query, name: file.name },
    headers: { ...options.headers, "Content-Type": "application/octet-stream" },
  });

export async function allFeeds() {
  const feeds = [];
  let after = null;
  do {
    const page = await get("/v1/feeds", { after });
    feeds.push(...page.items);
    after = page.next;
  } while (after);
  return feeds;
}
