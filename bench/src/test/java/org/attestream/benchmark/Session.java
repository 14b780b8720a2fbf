package org.attestream.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.attestream.local.Folders;
import org.jspecify.annotations.Nullable;

/** What the sections of one run share. */
final class Session implements AutoCloseable {
  static final int CLIENTS = 64;

  final Figures figures;
  private final boolean quick;
  private final Path folder = Files.createTempDirectory("attestream-bench-");
  private final List<Site> sites = new ArrayList<>();
  private @Nullable Site main;
  private @Nullable Baselines baselines;

  Session(boolean quick, Figures figures) throws IOException {
    this.quick = quick;
    this.figures = figures;
  }

  int size(int whenQuick, int whenFull) {
    return quick ? whenQuick : whenFull;
  }

  /** How long one sample of a rate lasts. */
  int seconds() {
    return size(2, 3);
  }

  int repeats() {
    return size(3, 5);
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(folder, "part");
  }

  /** A new log, which is audited at the end of the run. */
  Site newSite() throws IOException {
    Site site = new Site(newFolder());
    sites.add(site);
    return site;
  }

  /** The server that most sections load. */
  Site site() throws IOException {
    if (main == null) {
      main = newSite().start();
    }
    return main;
  }

  Baselines baselines() throws IOException {
    if (baselines == null) {
      baselines = new Baselines(newFolder(), seconds());
    }
    return baselines;
  }

  /** Throws unless each log passes its audit and holds every receipt that was answered. */
  void auditAll() throws Exception {
    for (Site site : sites) {
      if (site.isRunning()) {
        System.err.println("Auditing...");
        figures.put("audited_afterwards", "entries", (double) site.size());
        site.finish();
      }
    }
  }

  @Override
  public void close() throws IOException {
    sites.forEach(Site::stop);
    Folders.delete(folder);
  }
}
