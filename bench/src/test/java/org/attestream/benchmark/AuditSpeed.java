package org.attestream.benchmark;

import fr.acinq.secp256k1.Secp256k1;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.TestChain;
import org.attestream.audit.log.Audit;
import org.attestream.audit.log.AuditReport;
import org.attestream.audit.source.ExportFolder;
import org.attestream.record.Nonce;

/** A full audit of an export, beside nothing but the recovery of as many signatures. */
final class AuditSpeed {
  private AuditSpeed() {}

  static void measure(Session session) throws Exception {
    Site site = session.newSite();
    History.write(site, 1_000, session.size(20_000, 60_000));
    site.provider().post("/v1/anchors", "").ok();
    ExportFolder export = new ExportFolder(site.export());
    site.stop();
    Audit audit = Audit.of(site.trust()).onChain(List.of(TestChain.rpcUrl()));
    AuditReport first = audit.run(export);
    long signatures = first.signatures();
    Samples ours = new Samples();
    Samples limit = new Samples();
    for (int i = 0; i < session.repeats(); i++) {
      ours.add(
          signatures
              / Samples.seconds(
                  () -> {
                    AuditReport report = audit.run(export);
                    if (report.verdict() != org.attestream.audit.Verdict.VERIFIED) {
                      throw new IllegalStateException(report.reason());
                    }
                  }));
      limit.add(recoveries((int) signatures));
    }
    session.figures.put("audit", "signatures a second", ours);
    session.figures.put("signature_limit", "recoveries a second", limit);
    session.figures.atLeast("audit_vs_signature_limit", 0.7, ours.over(limit));
  }

  private static double recoveries(int count) throws Exception {
    Secp256k1 library = Secp256k1.get();
    List<byte[]> digests = Stream.generate(() -> Nonce.random().bytes()).limit(1024).toList();
    List<byte[]> signatures =
        digests.stream().map(digest -> library.sign(digest, Nonce.random().bytes())).toList();
    return count
        / Samples.seconds(
            () ->
                IntStream.range(0, count)
                    .parallel()
                    .forEach(
                        i ->
                            library.ecdsaRecover(
                                signatures.get(i % 1024), digests.get(i % 1024), 0)));
  }
}
