package org.attestream.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import org.attestream.api.ApiJson;
import org.attestream.record.RecordId;

/** The whole ancestry of a model that was refined many times, read over HTTP page by page. */
final class Lineage {
  private Lineage() {}

  static void measure(Session session) throws Exception {
    Site site = session.site();
    Reporters.Holder holder = Reporters.on(site, 1).first();
    try (Wire wire = new Wire(site)) {
      RecordId model = null;
      for (int generation = 1; generation <= 10_000; generation++) {
        model = site.acknowledge(wire.exchange(Reporters.request(holder, model))).id();
        if (generation == 100 || generation == 10_000) {
          String path = "/v1/records/" + model + "/ancestry?limit=1000";
          String token = site.token();
          // The earlier generations, the delivery and its dataset.
          int expected = generation + 1;
          Samples.Work read = () -> readAll(wire, path, token, expected);
          Samples.millis(3, read);
          session.figures.put(
              "lineage_of_" + generation,
              generation == 100 ? "ms; the paper: under 50" : "ms",
              Samples.millis(session.repeats(), read));
        }
      }
    }
  }

  private static void readAll(Wire wire, String path, String token, int expected)
      throws IOException {
    int found = 0;
    for (String after = ""; after != null; ) {
      JsonNode page =
          ApiJson.MAPPER.readTree(
              wire.exchange(Wire.get(path + "&after=" + after, token)).expect(200).body());
      found += page.get("items").size();
      after = page.get("next").textValue();
    }
    if (found != expected) {
      throw new IllegalStateException("expected " + expected + " ancestors, found " + found);
    }
  }
}
