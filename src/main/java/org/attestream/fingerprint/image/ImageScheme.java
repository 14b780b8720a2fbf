package org.attestream.fingerprint.image;

import java.io.IOException;
import java.util.List;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.archive.Scheme;
import org.attestream.fingerprint.image.file.ImageFile;

/** Marks and traces single images. */
record ImageScheme(double psnr) implements Scheme {
  @Override
  public String subject() {
    return "PNG, JPEG, TIFF or WebP images";
  }

  @Override
  public int maxBytes() {
    return ImageFile.MAX_BYTES;
  }

  @Override
  public boolean claims(String name, byte[] head) {
    return ImageFile.claims(name, head);
  }

  @Override
  public Capacity assess(Member master) throws IOException {
    try (Canvas canvas = Canvas.of(master)) {
      return new ImageAssessor(psnr).assess(canvas);
    }
  }

  @Override
  public Assessment summarise(List<Assessment> members) {
    return new ImageAssessor(psnr).summarise(members);
  }

  @Override
  public byte[] mark(Member master, MarkKey key) throws IOException {
    try (Canvas canvas = Canvas.of(master)) {
      return new Embedder(canvas, key, psnr).copy();
    }
  }

  @Override
  public Trace trace(
      List<Member> masters, List<Candidate> candidates, List<Member> leaks, double bound)
      throws IOException {
    return new ImageTracer(masters, psnr).trace(candidates, leaks, bound);
  }
}
