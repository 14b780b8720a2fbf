package org.attestream.fingerprint.internal.mark.image;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.archive.Scheme;
import org.attestream.fingerprint.image.file.ImageFile;

/** Marks and traces single images. */
public record ImageScheme(double psnr) implements Scheme {
  /** Masks are lossless, and lie in a folder of their own or have a suffix. */
  private static final Pattern MASK =
      Pattern.compile(
          "(?is)((.*/)?(masks|labels|annotations|trimaps|segmentation(s|class|object)?)/.*"
              + "|.*[-_.](mask|seg|label(s|ids)?|instanceids))\\.(png|tiff?)");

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
  public boolean holdsLabels(String path) {
    return MASK.matcher(path).matches();
  }

  @Override
  public Capacity assess(Member master) throws IOException {
    try (DecodedMaster decoded = DecodedMaster.of(master)) {
      return new ImageAssessor(psnr).assess(decoded);
    }
  }

  @Override
  public Assessment summarise(List<Assessment> members) {
    return new ImageAssessor(psnr).summarise(members);
  }

  @Override
  public byte[] mark(Member master, MarkKey key) throws IOException {
    try (DecodedMaster decoded = DecodedMaster.of(master)) {
      return new Embedder(decoded, key, psnr).copy();
    }
  }

  @Override
  public boolean remakesExactly() {
    return false;
  }

  @Override
  public Trace trace(
      List<Member> masters, List<Candidate> candidates, List<Member> leaks, double bound)
      throws IOException {
    return new ImageTracer(masters, psnr).trace(candidates, leaks, bound);
  }
}
