package org.attestream.payload;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a file, and tells a failure of the disk from one of whatever supplies the bytes. */
final class DiskOutput extends OutputStream {
  private static final Logger LOG = LoggerFactory.getLogger(DiskOutput.class);

  private final OutputStream file;

  DiskOutput(Path path) {
    try {
      file = Files.newOutputStream(path);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  static Refusal failed(IOException e) {
    LOG.error("A payload could not be written; is the disk full? {}", e.toString());
    String reason = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
    return new Refusal(
        Code.STORAGE_FULL,
        "the server cannot write the file to its disk"
            + (reason == null ? "" : " (" + reason + ")")
            + ", so nothing was recorded; try again when its operator has made room");
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    try {
      file.write(bytes, offset, length);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failed(e);
    }
  }
}
