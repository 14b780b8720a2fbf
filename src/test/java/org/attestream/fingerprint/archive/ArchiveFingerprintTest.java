package org.attestream.fingerprint.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveFingerprintTest {
  /** Marks a ".up" file by writing it in capitals, and reports the names that a trace is given. */
  private static final class Capitals implements Scheme {
    @Override
    public String subject() {
      return "up files";
    }

    @Override
    public int maxBytes() {
      return 1 << 20;
    }

    @Override
    public boolean claims(String name, byte[] head) {
      return name.endsWith(".up");
    }

    @Override
    public Capacity assess(Member master) throws IOException {
      return new Capacity(master.bytes().length > 1, new Assessment(List.of(), Map.of()));
    }

    @Override
    public Assessment summarise(List<Assessment> members) {
      return members.get(0);
    }

    @Override
    public byte[] mark(Member master, MarkKey key) throws IOException {
      return new String(master.bytes(), UTF_8).toUpperCase(Locale.ROOT).getBytes(UTF_8);
    }

    @Override
    public Trace trace(
        List<Member> masters, List<Candidate> candidates, List<Member> leaks, double bound)
        throws IOException {
      List<String> seen = new ArrayList<>();
      for (Member member : Stream.concat(masters.stream(), leaks.stream()).toList()) {
        seen.add(member.dataset() + ":" + new String(member.bytes(), UTF_8));
      }
      return Trace.ofNobody(bound, new Trace.Matched("files", 0, 0, List.of()), seen);
    }
  }

  private static final Fingerprint FINGERPRINT = new ArchiveFingerprint(new Capitals());
  private static final MarkKey KEY = MarkKey.derive(new byte[1], "any");

  @TempDir Path folder;

  private static byte[] zip(Charset names, String... namesAndTexts) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes, names)) {
      for (int i = 0; i < namesAndTexts.length; i += 2) {
        ZipEntry entry = new ZipEntry(namesAndTexts[i]);
        entry.setTime(1_600_000_000_000L);
        zip.putNextEntry(entry);
        zip.write(namesAndTexts[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  private Master master(long id, byte[] bytes) throws IOException {
    return Master.of(id, Files.write(folder.resolve(id + ".zip"), bytes));
  }

  private static byte[] copy(Master master) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    FINGERPRINT.writeCopy(master, KEY, out);
    return out.toByteArray();
  }

  @Test
  void marksItsOwnMembersAndKeepsTheRestWithTheirNames() throws IOException {
    for (Charset names : List.of(UTF_8, Charset.forName("Shift_JIS"))) {
      Master master =
          master(
              1,
              zip(
                  names,
                  "d/",
                  "",
                  "d/猫.up",
                  "cat",
                  "b.up",
                  "b",
                  "labels.csv",
                  "cat",
                  "__MACOSX/._b.up",
                  "fork"));
      assertThat(String.join("\n", FINGERPRINT.assess(master).notes()))
          .contains("2 of 4", "their own: \"b.up\"", "\"labels.csv\"");
      List<String> members = new ArrayList<>();
      try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(copy(master)), names)) {
        for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
          assertThat(entry.getTime()).isEqualTo(1_600_000_000_000L);
          members.add(entry.getName() + "=" + new String(in.readAllBytes(), UTF_8));
        }
      }
      assertThat(members)
          .containsExactly("d/=", "d/猫.up=CAT", "b.up=B", "labels.csv=cat", "__MACOSX/._b.up=fork");
      assertThat(copy(master)).isEqualTo(copy(master));
    }
  }

  @Test
  void aTraceSeesEveryMemberOfEveryDatasetAndOfTheLeak() throws IOException {
    List<Master> masters =
        List.of(
            master(1, zip(UTF_8, "a.up", "a", "b.up", "b")),
            master(2, "single".getBytes(UTF_8)),
            master(3, zip(UTF_8, "c.up", "c")));
    Path leak = master(9, zip(UTF_8, "../../x.up", "x", "readme", "no")).path();
    assertThat(FINGERPRINT.trace(masters, List.of(), Leak.of(leak), 0.1).notes())
        .containsExactly("1:a", "1:b", "2:single", "3:c", "0:x");
  }

  private void refused(byte[] zip, String cause) {
    assertThatThrownBy(() -> FINGERPRINT.assess(master(1, zip)))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining(cause);
  }

  private static byte[] declaring(byte[] zip, int size) {
    int at = 0;
    for (String text = new String(zip, StandardCharsets.ISO_8859_1);
        (at = text.indexOf("PK\1\2", at + 1)) > 0; ) {
      ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(at + 24, size);
    }
    return zip;
  }

  @Test
  void limitsAndUnsafeNamesAreRefused() throws IOException {
    for (String name : List.of("../a.up", "/etc/a.up", "d\\..\\..\\a.up", "C:a.up")) {
      refused(zip(UTF_8, name, "a"), "outside its folder");
    }
    refused(zip(UTF_8, "a.txt", "a"), "holds no up files");
    refused(zip(UTF_8), "holds no up files");
    refused(
        declaring(
            zip(UTF_8, IntStream.range(0, 600).mapToObj(i -> i + ".up").toArray(String[]::new)),
            -2),
        "1 TiB");
    refused(declaring(zip(UTF_8, "a.up", "a", "b.up", "b", "c.up", "c"), -2), "ZIP bomb");
    refused(zip(UTF_8, "a.up", "a".repeat(2 << 20)), "1 MiB");
    refused(declaring(zip(UTF_8, "a.up", "a".repeat(2 << 20)), 10), "damaged");
  }

  @Test
  void aDamagedArchiveIsRefusedOrElseCopiedWhole() throws IOException {
    byte[] whole = zip(UTF_8, "a.up", "some text, some text", "b.csv", "1,2");
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 600; i++) {
      byte[] damaged =
          Arrays.copyOf(whole, i % 5 == 0 ? 5 + random.nextInt(whole.length - 5) : whole.length);
      damaged[4 + random.nextInt(damaged.length - 4)] = (byte) random.nextInt();
      Master master = master(1, damaged);
      try {
        FINGERPRINT.assess(master);
      } catch (UnusableFile e) {
        refused++;
        continue;
      }
      assertThat(copy(master)).isNotEmpty();
    }
    assertThat(refused).isGreaterThan(200);
  }
}
