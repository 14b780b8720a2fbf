package org.attestream.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Runs the benchmarks behind docs/measurements/performance.md. {@code bench/run} starts it. */
public final class Benchmark {
  private interface Section {
    void run(Session session) throws Exception;
  }

  private static final Map<String, Section> SECTIONS = new LinkedHashMap<>();

  static {
    SECTIONS.put("append", Appends::measure);
    SECTIONS.put("rounds", Rounds::measure);
    SECTIONS.put("lineage", Lineage::measure);
    SECTIONS.put("start", StartUp::measure);
    SECTIONS.put("overload", Overload::measure);
    SECTIONS.put("audit", AuditSpeed::measure);
    SECTIONS.put("table", Marking::table);
    SECTIONS.put("image", Marking::image);
    SECTIONS.put("prepare_vs_limit", Preparing::measure);
    SECTIONS.put("storage", Storage::measure);
    SECTIONS.put("trace", Tracing::measure);
    SECTIONS.put("delivery_vs_download", Fetching::measure);
    SECTIONS.put("growth", Growth::measure);
  }

  private static final Set<String> QUICK = Set.of("append", "rounds", "audit", "table", "image");

  private Benchmark() {}

  public static void main(String[] args) throws Exception {
    List<String> chosen = new ArrayList<>(List.of(args));
    boolean quick = chosen.removeIf("--quick"::equals);
    boolean json = chosen.removeIf("--json"::equals);
    if (!SECTIONS.keySet().containsAll(chosen)) {
      System.err.println(
          "Usage: bench/run [SECTION...] [--quick] [--json]\nSections: "
              + String.join(" ", SECTIONS.keySet()));
      System.exit(2);
    }
    if (chosen.isEmpty()) {
      chosen.addAll(quick ? QUICK : SECTIONS.keySet());
    }
    Figures figures = new Figures();
    try (Session session = new Session(quick, figures)) {
      for (Map.Entry<String, Section> section : SECTIONS.entrySet()) {
        if (chosen.contains(section.getKey())) {
          System.err.println("Measuring " + section.getKey() + "...");
          section.getValue().run(session);
        }
      }
      session.auditAll();
    }
    System.out.println(json ? figures.toJson(quick).toPrettyString() : figures.toText());
    System.exit(0);
  }
}
