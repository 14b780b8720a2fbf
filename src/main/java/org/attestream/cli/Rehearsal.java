package org.attestream.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.attestream.api.ApiJson;
import org.attestream.api.Problem;
import org.attestream.record.Json;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * Loads what short commands load, and touches no server and none of the user's files. The launcher
 * runs it once, to have Java save those classes in an archive that later starts map into memory.
 */
public final class Rehearsal {
  private static final Pattern OURS =
      Pattern.compile(
          "org/attestream/(merkle|record|rules|api|chain|audit|client|internal)/.*\\.class");

  private Rehearsal() {}

  public static void main(String[] args)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (String line :
        List.of("--help", "fetch --help", "verify --help", "stream open --help", "report --json")) {
      Main.run(Map.of(), nowhere, nowhere, line.split(" ", -1));
    }
    URI jar = Rehearsal.class.getProtectionDomain().getCodeSource().getLocation().toURI();
    try (ZipFile classes = new ZipFile(Path.of(jar).toFile())) {
      for (String name :
          classes.stream().map(ZipEntry::getName).filter(OURS.asMatchPredicate()).toList()) {
        Class.forName(name.replace(".class", "").replace('/', '.'));
      }
    }
    byte[] problem = ApiJson.bytes(Problem.of(new Refusal(Code.BUSY, "")));
    ApiJson.MAPPER.treeToValue(Json.parse(problem), Problem.class);
  }
}
