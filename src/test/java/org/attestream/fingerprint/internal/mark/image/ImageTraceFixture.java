package org.attestream.fingerprint.internal.mark.image;

import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.SCHEME;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.key;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.member;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.archive.Member;

/** A master and a pool of consumers, for the fast and the slow tracing tests. */
abstract class ImageTraceFixture {
  static final byte[] MASTER = Photo.generated(321, 240, 1).save(".png");

  static List<Candidate> pool(int size) {
    return IntStream.range(0, size)
        .mapToObj(n -> new Candidate(String.valueOf(n), key(n), id -> id != 99))
        .toList();
  }

  static Trace trace(List<Member> masters, byte[]... leaks) throws IOException {
    return SCHEME.trace(
        masters, pool(10), Arrays.stream(leaks).map(leak -> member(0, leak)).toList(), 1e-6);
  }
}
