package org.attestream.cli.internal.provider;

import org.attestream.client.UploadProgress;
import org.attestream.internal.terminal.ProgressBar;
import org.attestream.internal.terminal.Terminal;

/** Tells stderr how far a folder's hashing and upload are. */
final class UploadBars implements UploadProgress, AutoCloseable {
  private final Terminal terminal;
  private ProgressBar bar;

  UploadBars(Terminal terminal) {
    this.terminal = terminal;
    this.bar = new ProgressBar(terminal, "Hashed");
  }

  @Override
  public void hashed(long bytes, long total) {
    bar.at(bytes, total);
  }

  @Override
  public void planned(int files, int total, long bytes) {
    bar.close();
    terminal.note(
        files == 0
            ? "The server has every file already."
            : "Sending %s of %s files (%s).".formatted(files, total, ProgressBar.size(bytes)));
    bar = new ProgressBar(terminal, "Sent");
  }

  @Override
  public void sent(long bytes, long total) {
    bar.at(bytes, total);
  }

  @Override
  public void close() {
    bar.close();
  }
}
