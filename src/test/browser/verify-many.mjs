// Puts each case's files (base64) into the verifier's form, and reads the result off the page.
export default async (page, { url, cases }) => {
  await page.goto(url);
  return page.evaluate(async (json) => {
    const byId = (id) => document.getElementById(id);
    const results = [];
    for (const given of JSON.parse(json)) {
      for (const id of ["receipt", "trust", "payload"]) {
        const list = new DataTransfer();
        if (given[id] !== null) list.items.add(new File([Uint8Array.from(atob(given[id]), (c) => c.charCodeAt(0))], `${id}.json`));
        byId(id).files = list.files;
      }
      byId("rpc").value = given.rpc ?? "";
      byId("verify").click();
      while (byId("result").dataset.state === "busy") {
        await new Promise((changed) => {
          const observer = new MutationObserver(() => changed(observer.disconnect()));
          observer.observe(byId("result"), { attributes: true });
        });
      }
      const checks = [...byId("checks").children].map(({ dataset }) => `${dataset.name} ${dataset.outcome}`);
      results.push({ verdict: byId("result").dataset.state, reason: byId("reason").textContent, checks });
    }
    return results;
  }, JSON.stringify(cases));
};
