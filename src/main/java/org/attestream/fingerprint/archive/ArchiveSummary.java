package org.attestream.fingerprint.archive;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.FileAssessment;
import org.attestream.fingerprint.internal.NameList;

/** Adds up the assessments of an archive's members in bounded memory. Not thread-safe. */
final class ArchiveSummary {
  /** Up to so many, a scheme is shown each member's own assessment. */
  private static final int MAX_KEPT = 20_000;

  private static final String MEMBERS_MARKED = "membersMarked";
  private static final String MEMBERS_UNMARKED = "membersUnmarked";

  private final Scheme scheme;
  private final List<Assessment> kept = new ArrayList<>();
  private final NameList weak = new NameList();
  private final NameList unmarked = new NameList();
  private int marked;

  ArchiveSummary(Scheme scheme) {
    this.scheme = scheme;
  }

  void addMarked(String name, Scheme.Capacity capacity) {
    if (kept.size() == MAX_KEPT) {
      Assessment soFar = scheme.summarise(kept);
      kept.clear();
      kept.add(soFar);
    }
    kept.add(capacity.assessment());
    marked++;
    if (!capacity.traceable()) {
      weak.add(name);
    }
  }

  void addUnmarked(String name) {
    unmarked.add(name);
  }

  Assessment assessment() {
    Assessment members = scheme.summarise(kept);
    List<String> notes = new ArrayList<>();
    notes.add("Members marked: " + marked + " of " + (marked + unmarked.count()) + ".");
    if (weak.count() > 0) {
      notes.add("Too small or too plain to be traced on their own: " + weak + ".");
    }
    if (unmarked.count() > 0) {
      notes.add(
          "Delivered without a mark, as they are not " + scheme.subject() + ": " + unmarked + ".");
    }
    notes.addAll(members.notes());
    Map<String, Number> figures = new LinkedHashMap<>(members.figures());
    figures.put("marked", marked);
    figures.put("untraceable", weak.count());
    figures.put("unmarked", unmarked.count());
    return new Assessment(notes, figures);
  }

  /** The archive as one file of a folder. */
  FileAssessment inFolder() {
    Map<String, Number> counts = new LinkedHashMap<>(scheme.summarise(kept).figures());
    counts.put(MEMBERS_MARKED, marked);
    counts.put(MEMBERS_UNMARKED, unmarked.count());
    return FileAssessment.marked(weak.count() < marked, List.of(), counts);
  }

  /** What the counts of a folder's files, archives among them, come to. */
  static Assessment ofFolder(Scheme scheme, Map<String, Number> sums) {
    Assessment files = scheme.summarise(List.of(new Assessment(List.of(), sums)));
    long marked = sums.getOrDefault(MEMBERS_MARKED, 0).longValue();
    long unmarked = sums.getOrDefault(MEMBERS_UNMARKED, 0).longValue();
    if (marked == 0) {
      return files;
    }
    List<String> notes = new ArrayList<>();
    notes.add("Members of ZIP archives marked: " + marked + " of " + (marked + unmarked) + ".");
    notes.addAll(files.notes());
    Map<String, Number> figures = new LinkedHashMap<>(files.figures());
    figures.put(MEMBERS_MARKED, marked);
    figures.put(MEMBERS_UNMARKED, unmarked);
    return new Assessment(notes, figures);
  }
}
