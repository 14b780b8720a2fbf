package org.attestream.benchmark;

import java.nio.file.Path;
import org.attestream.internal.io.LocalFolder;
import org.attestream.local.Folders;
import org.attestream.record.FeedName;

/** What a server stores after twenty consumers have fetched a folder, beside what it may. */
final class Storage {
  private static final int CONSUMERS = 20;

  private Storage() {}

  static void measure(Session session) throws Exception {
    int cacheMebibytes = session.size(16, 256);
    Path shards = Masters.shards(session.newFolder(), 4, session.size(10_000, 200_000));
    Site site = session.newSite().start("--copy-cache-mb", cacheMebibytes);
    FeedName feed = site.newFeed(Masters.POSITIONS);
    Programs.run(site.command(null, "publish", feed, shards));
    long delivered = 0;
    for (int i = 0; i < CONSUMERS; i++) {
      Path inbox = session.newFolder();
      Programs.run(site.command(site.subscriberKey(feed), "fetch", feed, "--out", inbox));
      delivered += LocalFolder.list(inbox).bytes();
      Folders.delete(inbox);
    }
    double allowed = (double) LocalFolder.list(shards).bytes() + ((long) cacheMebibytes << 20);
    double stored = (double) LocalFolder.list(site.payloadFolder()).bytes();
    session.figures.put("storage_delivered", "MB, to 20 consumers", delivered / 1e6);
    session.figures.put("storage_used", "MB in the payload folder", stored / 1e6);
    session.figures.put("storage_allowed", "MB, the masters plus the cache", allowed / 1e6);
    session.figures.atMost("storage", 1, new Samples().add(stored / allowed));
  }
}
