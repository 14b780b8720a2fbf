package org.attestream.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.table.TableMark;
import org.attestream.fingerprint.table.TableRows;
import org.attestream.internal.terminal.Failure;
import org.attestream.record.Json;
import org.jspecify.annotations.Nullable;

/**
 * The three datasets of the story, and their mark.
 *
 * @param madeUp whether they are the demo's own, and so known to be large enough to trace
 */
record Material(Mark mark, List<Path> datasets, boolean madeUp) {
  private static final int DATASETS = 3;
  private static final int VESSELS = 30;
  private static final int MINUTES = 90;

  /** Random walks of vessels in a harbour. */
  static Material madeUp(Path folder) throws IOException {
    Random random = new Random(1);
    double[] north = random.doubles(VESSELS, 40.4, 40.8).toArray();
    double[] east = random.doubles(VESSELS, -74.2, -73.8).toArray();
    StringBuilder csv = new StringBuilder("minute,vessel,LAT,LON\n");
    for (int minute = 0; minute < MINUTES; minute++) {
      for (int vessel = 0; vessel < VESSELS; vessel++) {
        north[vessel] += 0.003 * random.nextGaussian();
        east[vessel] += 0.003 * random.nextGaussian();
        csv.append(
            String.format(
                Locale.ROOT, "%d,V%02d,%.5f,%.5f%n", minute, vessel, north[vessel], east[vessel]));
      }
    }
    ObjectNode mark = Json.object().put("type", TableMark.TYPE);
    ArrayNode columns = mark.putArray("columns");
    columns.addObject().put("name", "LAT").put("sigma", "0.0005");
    columns.addObject().put("name", "LON").put("sigma", "0.0005");
    Material split = of(Files.writeString(folder.resolve("vessels.csv"), csv), mark, folder);
    return new Material(split.mark, split.datasets, true);
  }

  /** A CSV table is split in three by rows. Any other file is published three times. */
  static Material of(Path file, @Nullable JsonNode settings, Path folder) throws IOException {
    Mark mark = Mark.parse(settings == null ? Json.object().put("type", "opaque") : settings);
    if (Files.size(file) == 0 || !Files.isRegularFile(file)) {
      throw Failure.usage(file + " is empty or not a regular file");
    }
    if (!(mark instanceof TableMark table) || !TableRows.canCut(file)) {
      return new Material(mark, Collections.nCopies(DATASETS, file), false);
    }
    TableRows rows = new TableRows(file, table);
    long count = rows.count();
    if (count < DATASETS) {
      throw Failure.usage(
          file + " needs at least " + DATASETS + " rows under its header, one for each dataset");
    }
    List<Path> parts = new ArrayList<>();
    for (int i = 0; i < DATASETS; i++) {
      parts.add(folder.resolve("part-" + (i + 1) + ".csv"));
      rows.copy(count * i / DATASETS, count * (i + 1) / DATASETS, parts.get(i));
    }
    return new Material(mark, parts, false);
  }

  boolean isMarked() {
    return mark.fingerprint().copiesDiffer();
  }
}
