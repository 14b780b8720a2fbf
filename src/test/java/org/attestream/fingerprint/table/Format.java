package org.attestream.fingerprint.table;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;

/** Saves rows of an id, a place, LAT and LON in each format, and reads them back as CSV lines. */
enum Format {
  CSV("*", "FORMAT csv", "FROM read_csv('%s')"),
  JSON_LINES("*", "FORMAT json", "FROM read_json('%s')"),
  JSON("*", "FORMAT json, ARRAY true", "FROM read_json('%s')"),
  WRAPPED(
      "'ok' AS status, list({'id': id, 'place': place, 'at': {'LAT': LAT::TEXT, 'LON': LON::TEXT}})"
          + " AS data",
      "FORMAT json",
      "SELECT unnest(data, recursive := true) FROM read_json('%s')"),
  GEOJSON(
      "'FeatureCollection' AS type, list({'type': 'Feature', 'geometry': {'type': 'Point',"
          + " 'coordinates': [LON, LAT]}, 'properties': {'id': id, 'place': place}}) AS features",
      "FORMAT json",
      "SELECT f.properties.id id, f.properties.place place, f.geometry.coordinates[2] LAT,"
          + " f.geometry.coordinates[1] LON FROM (SELECT unnest(features) f FROM read_json('%s'))"),
  PARQUET("*", "FORMAT parquet", "FROM read_parquet('%s')");

  private final String shape;
  private final String options;
  private final String reading;

  Format(String shape, String options, String reading) {
    this.shape = shape;
    this.options = options;
    this.reading = reading;
  }

  /** A query for the rows of a file in this format. */
  String rows(Path file) {
    return "SELECT id, place, LAT::DOUBLE LAT, LON::DOUBLE LON FROM ("
        + reading.formatted(file)
        + ")";
  }

  Path save(String query, Path folder) throws IOException, SQLException {
    Path file = Files.createTempFile(folder, "table", "");
    Duck.run("COPY (SELECT %s FROM (%s)) TO '%s' (%s)", shape, query, file, options);
    return file;
  }
}
