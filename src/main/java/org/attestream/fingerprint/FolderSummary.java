package org.attestream.fingerprint;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.attestream.fingerprint.FileAssessment.Kind;
import org.attestream.fingerprint.internal.NameList;

/** Adds up the assessments of a folder's files in constant memory. Not thread-safe. */
final class FolderSummary {
  private static final int MAX_WARNINGS = 10;

  private final Map<Kind, NameList> files = new EnumMap<>(Kind.class);
  private final Map<String, Number> sums = new LinkedHashMap<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private String firstCause = "";
  private int total;

  void add(String path, FileAssessment file) {
    total++;
    names(file.kind()).add(path);
    file.counts()
        .forEach((name, count) -> sums.merge(name, count, (a, b) -> a.longValue() + b.longValue()));
    if (file.kind() != Kind.NOTHING_TO_MARK) {
      if (warnings.size() < MAX_WARNINGS) {
        warnings.addAll(file.warnings());
      }
    } else if (firstCause.isEmpty()) {
      firstCause = String.join(" ", file.warnings());
    }
  }

  private NameList names(Kind kind) {
    return files.computeIfAbsent(kind, unused -> new NameList());
  }

  /** Throws {@link UnusableFile}, with the cause, if no file is marked. */
  Assessment finish(Fingerprint fingerprint) {
    int untraceable = names(Kind.UNTRACEABLE).count();
    int marked = names(Kind.MARKED).count() + untraceable;
    if (marked == 0) {
      throw new UnusableFile("no file of the folder can carry the feed's mark: " + cause());
    }
    List<String> notes = new ArrayList<>();
    notes.add("Files marked: " + marked + " of " + total + ".");
    note(notes, Kind.NOTHING_TO_MARK, "NOT MARKED, as they lack what the feed marks");
    if (!firstCause.isEmpty()) {
      notes.add("For example, " + firstCause + ".");
    }
    note(
        notes, Kind.PACKED, "NOT MARKED, as this mark cannot open them; unpack any that hold data");
    note(
        notes,
        Kind.LABELS,
        "NOT MARKED, as their names say masks or labels; rename any that are not");
    note(
        notes,
        Kind.OTHER,
        "Delivered as they are, being documentation, metadata or of other kinds");
    note(notes, Kind.UNTRACEABLE, "Too small or too plain to be traced on their own");
    Assessment content = fingerprint.summarise(sums, marked);
    notes.addAll(content.notes());
    warnings.forEach(warning -> notes.add("In at least one file: " + warning));

    Map<String, Number> figures = new LinkedHashMap<>(content.figures());
    figures.put("marked", marked);
    figures.put("untraceable", untraceable);
    figures.put("unmarked", total - marked);
    figures.put("nothingToMark", names(Kind.NOTHING_TO_MARK).count());
    figures.put("packed", names(Kind.PACKED).count());
    return new Assessment(notes, figures);
  }

  private void note(List<String> notes, Kind kind, String heading) {
    if (names(kind).count() > 0) {
      notes.add(heading + " (" + names(kind).count() + "): " + names(kind) + ".");
    }
  }

  private String cause() {
    List<String> causes = new ArrayList<>();
    if (!firstCause.isEmpty()) {
      causes.add(firstCause);
    }
    if (names(Kind.PACKED).count() > 0) {
      causes.add("this mark cannot open " + names(Kind.PACKED) + "; unpack them");
    }
    if (names(Kind.LABELS).count() > 0) {
      causes.add(names(Kind.LABELS) + " are named as masks or labels; rename any that are not");
    }
    return causes.isEmpty()
        ? "it holds only documentation, metadata and files of other kinds: "
            + names(Kind.OTHER)
            + "; check the feed's type, or use an opaque feed"
        : String.join(". Also, ", causes);
  }
}
