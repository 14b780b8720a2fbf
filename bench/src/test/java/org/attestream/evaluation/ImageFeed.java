package org.attestream.evaluation;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.mark.image.Photo;
import org.attestream.record.Json;

/** Images, their mark, and the copies of them. */
record ImageFeed(Bench bench, List<Master> masters) {
  private static final Fingerprint FINGERPRINT =
      Mark.parse(Json.object().put("type", "image")).fingerprint();
  private static final List<Candidate> POOL = Bench.pool(0, Bench.CONSUMERS);

  byte[] copy(int master, int consumer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FINGERPRINT.writeCopy(masters.get(master), Bench.key(consumer), out);
    return out.toByteArray();
  }

  Bench.Case leak(Photo photo, List<Integer> leakers) throws IOException {
    return new Bench.Case(
        FINGERPRINT,
        masters,
        POOL,
        bench.leak("bmp", photo.save(".bmp")),
        Fingerprint.DEFAULT_BOUND,
        leakers);
  }
}
