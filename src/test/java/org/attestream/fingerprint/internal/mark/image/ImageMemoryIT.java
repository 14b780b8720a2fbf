package org.attestream.fingerprint.internal.mark.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.copy;
import static org.attestream.fingerprint.internal.mark.image.ImageCopyTest.member;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs in a process of its own, whose heap is fixed so that any growth is native. */
class ImageMemoryIT {
  private static final Path STATUS = Path.of("/proc/self/status");

  @Test
  void memoryStaysFlatOverAThousandImagesAndFiftyMegapixelsFitASmallHeap(@TempDir Path folder)
      throws Exception {
    assumeTrue(Files.exists(STATUS), "resident memory is read from Linux's /proc");
    Path output = folder.resolve("output");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-Xms256m",
                "-Xmx256m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Probe.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    assertThat(process.waitFor()).as(Files.readString(output)).isZero();
  }

  static final class Probe {
    private Probe() {}

    public static void main(String[] args) throws IOException {
      long before = 0;
      for (int n = -200; n < 1000; n++) {
        before = n == 0 ? residentKilobytes() : before;
        byte[] master = Photo.generated(128, 96, n).save(".jpg");
        byte[] copy = copy(master, 1);
        if (n % 20 == 0) {
          ImageTraceFixture.trace(
              List.of(member(0, master)), Photo.open(copy).mirror().save(".jpg"));
        }
      }
      // The masters alone, if never released, would take 36 MB.
      assertThat(residentKilobytes() - before).isLessThan(30_000);

      byte[] large = Photo.generated(8661, 5774, 1).save(".jpg");
      assertThat(ImageTraceFixture.trace(List.of(member(0, large)), copy(large, 6)).accused())
          .containsExactly("6");
    }

    private static long residentKilobytes() throws IOException {
      return Files.readAllLines(STATUS).stream()
          .filter(line -> line.startsWith("RssAnon"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    }
  }
}
