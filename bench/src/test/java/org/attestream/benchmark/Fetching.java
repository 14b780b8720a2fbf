package org.attestream.benchmark;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.attestream.api.Offer;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.http.Party;
import org.attestream.http.TestFolder;
import org.attestream.local.Folders;
import org.attestream.record.Early;
import org.attestream.record.FeedName;

/** The whole fetch command for a prepared dataset, against curl, sync and one SHA-256. */
final class Fetching {
  private static final int MIB = 1 << 20;

  private Fetching() {}

  static void measure(Session session) throws Exception {
    Site site = session.newSite().start();
    site.provider().post("/v1/upgrade", "").ok();
    int mebibytes = session.size(256, 1024);
    measure(session, site, "delivery_vs_download", 1, mebibytes);
    measure(session, site, "delivery_vs_download_64_files", 64, mebibytes);
  }

  private static void measure(Session session, Site site, String name, int files, int mebibytes)
      throws Exception {
    Path home = session.newFolder();
    FeedName feed = site.newFeed();
    Path master = Files.createDirectory(home.resolve("master"));
    write(master, files, mebibytes / files);
    ProcessBuilder publish =
        Programs.attestream(
            home,
            "publish",
            feed,
            files == 1 ? master.resolve("0.bin") : master,
            "--server",
            site.uri(),
            "--trust",
            site.trustFile());
    publish.environment().put("ATTESTREAM_TOKEN", site.token());
    Programs.run(publish);
    Folders.delete(master);

    Samples ours = new Samples();
    Samples baseline = new Samples();
    for (int i = 0; i < session.size(2, 3); i++) {
      Party party = site.subscriber(feed, Early.ALLOW);
      Path key = Files.writeString(home.resolve(i + ".key"), party.key().exportHex());
      Offer offer = TestFolder.offer(party, feed);
      Path inbox = Files.createDirectory(home.resolve("inbox"));
      baseline.add(download(site, party, offer, inbox));
      Folders.delete(inbox);
      ProcessBuilder fetch =
          Programs.inSmallHeap(
              Programs.attestream(
                  home,
                  "fetch",
                  feed,
                  "--out",
                  inbox,
                  "--key",
                  key,
                  "--server",
                  site.uri(),
                  "--trust",
                  site.trustFile()));
      ours.add(Samples.seconds(() -> Programs.run(fetch)));
      Folders.delete(inbox);
    }
    session.figures.put(name.replace("delivery_vs_download", "fetch"), "s", ours);
    session.figures.put(name.replace("delivery_vs_download", "download"), "s", baseline);
    session.figures.atLeast(name, 0.5, baseline.over(ours));
  }

  private static void write(Path folder, int files, int mebibytesEach) throws IOException {
    Random random = new Random(files);
    byte[] block = new byte[MIB];
    for (int file = 0; file < files; file++) {
      try (OutputStream out = Files.newOutputStream(folder.resolve(file + ".bin"))) {
        for (int i = 0; i < mebibytesEach; i++) {
          random.nextBytes(block);
          out.write(block);
        }
      }
    }
  }

  /** The same sealed bytes from the same server. OpenSSL uses the processor's SHA instructions. */
  private static double download(Site site, Party party, Offer offer, Path folder)
      throws Exception {
    String base = "/v1/offers/" + offer.sealedHash();
    String path =
        offer.files() == null
            ? "/file"
            : "/parts/[0-"
                + (party.http().get(base + "/layout").as(FolderLayout.class).partCount() - 1)
                + "]";
    ProcessBuilder download =
        Programs.of(
                "sh",
                "-c",
                "curl -fsS --noproxy '*' -H \"Authorization: Bearer $1\" \"$2\" > sealed && sync"
                    + " sealed && openssl dgst -sha256 sealed",
                "sh",
                party.http().token(),
                site.uri() + base + path)
            .directory(folder.toFile());
    double seconds = Samples.seconds(() -> Programs.run(download));
    if (Files.size(folder.resolve("sealed")) != offer.size()) {
      throw new IllegalStateException("curl did not download the whole copy");
    }
    return seconds;
  }
}
