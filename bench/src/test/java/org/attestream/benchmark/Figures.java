package org.attestream.benchmark;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.attestream.record.Json;

/** A run's results, each with its median and its range. */
final class Figures {
  private record Figure(String name, String unit, Samples samples) {}

  private record Ratio(String name, Samples samples, double target, boolean atLeast) {
    boolean met() {
      return atLeast ? samples.median() >= target : samples.median() <= target;
    }
  }

  private final List<Figure> figures = new ArrayList<>();
  private final List<Ratio> ratios = new ArrayList<>();

  void put(String name, String unit, double value) {
    put(name, unit, new Samples().add(value));
  }

  void put(String name, String unit, Samples samples) {
    figures.add(new Figure(name, unit, samples));
    System.err.println("  " + line(name, samples, unit));
  }

  void atLeast(String name, double target, Samples samples) {
    add(new Ratio(name, samples, target, true));
  }

  void atMost(String name, double target, Samples samples) {
    add(new Ratio(name, samples, target, false));
  }

  private void add(Ratio ratio) {
    ratios.add(ratio);
    System.err.println("  " + line(ratio));
  }

  private static BigDecimal shown(double value) {
    BigDecimal exact = BigDecimal.valueOf(value);
    return Math.abs(value) >= 100
        ? exact.setScale(0, RoundingMode.HALF_UP)
        : exact.round(new MathContext(3));
  }

  private static String line(Ratio ratio) {
    return line(
        ratio.name,
        ratio.samples,
        (ratio.met() ? "meets" : "MISSES")
            + (ratio.atLeast ? " at least " : " at most ")
            + ratio.target);
  }

  private static String line(String name, Samples samples, String note) {
    String range =
        samples.count() == 1
            ? ""
            : shown(samples.quantile(0)) + " to " + shown(samples.quantile(1));
    return "%-36s %10s  %-22s %s".formatted(name, shown(samples.median()), range, note);
  }

  private static String machine() {
    return "%s cores, %s on %s, Java %s"
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            Runtime.version());
  }

  String toText() {
    List<String> lines = new ArrayList<>(List.of("Medians and ranges on " + machine(), ""));
    ratios.forEach(ratio -> lines.add(line(ratio)));
    lines.add("");
    figures.forEach(figure -> lines.add(line(figure.name, figure.samples, figure.unit)));
    return String.join("\n", lines);
  }

  ObjectNode toJson(boolean quick) {
    ObjectNode json = Json.object();
    ObjectNode medians = json.putObject("ratios");
    ObjectNode targets = json.putObject("targets");
    for (Ratio ratio : ratios) {
      medians.put(ratio.name, shown(ratio.samples.median()));
      spread(targets.putObject(ratio.name), ratio.samples)
          .put(ratio.atLeast ? "atLeast" : "atMost", ratio.target)
          .put("met", ratio.met());
    }
    ObjectNode all = json.putObject("figures");
    figures.forEach(
        figure -> spread(all.putObject(figure.name), figure.samples).put("unit", figure.unit));
    return json.put("quick", quick).put("machine", machine());
  }

  private static ObjectNode spread(ObjectNode json, Samples samples) {
    return json.put("median", shown(samples.median()))
        .put("min", shown(samples.quantile(0)))
        .put("max", shown(samples.quantile(1)))
        .put("samples", samples.count());
  }
}
