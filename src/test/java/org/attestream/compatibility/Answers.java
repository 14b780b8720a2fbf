package org.attestream.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.api.ApiJson;
import org.attestream.cli.Run;
import org.attestream.http.Http;
import org.attestream.http.Http.Reply;

/**
 * Runs commands and sends requests, and describes what comes back: the exit code or the status, and
 * the shape of the JSON. Each is named by its template, whose {@code {placeholders}} stand for the
 * values that differ between runs. Text after {@code " # "} tells repeated steps apart.
 */
final class Answers {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");
  private static final List<String> HEADERS =
      List.of("Attestream-Assessment", "Content-Range", "ETag", "Location");

  private final Surface surface = new Surface();
  private final Map<String, String> values = new HashMap<>();
  private final Map<String, String> environment;

  Answers(Map<String, String> environment) {
    this.environment = environment;
  }

  Surface surface() {
    return surface;
  }

  void let(String placeholder, Object value) {
    values.put(placeholder, value instanceof JsonNode json ? json.asText() : value.toString());
  }

  String read(String template) throws IOException {
    return Files.readString(Path.of(fill(template)));
  }

  void write(String template, String content) throws IOException {
    Files.writeString(Path.of(fill(template)), content);
  }

  /** Runs a command with {@code --json}, and fails if it exits otherwise. */
  JsonNode run(int exit, String template) throws IOException {
    Object[] words =
        Stream.of((withoutComment(template) + " --json").split(" ", -1)).map(this::fill).toArray();
    JsonNode json = Run.of(environment, words).exits(exit).json();
    JsonShape.describe(step("commands", template).with("exit " + exit), json);
    return json;
  }

  Reply send(Http caller, String template) throws IOException {
    return send(caller, template, "");
  }

  /** Sends a request whose template is a method and a path. */
  Reply send(Http caller, String template, Object body, String... headers) throws IOException {
    String[] words = withoutComment(template).split(" ", -1);
    Reply reply = caller.send(words[0], fill(words[1]), body.toString().getBytes(UTF_8), headers);
    String type = reply.header("Content-Type").replaceFirst(";.*", "");
    Surface step =
        step("requests", template).with("status " + reply.status()).with(type, !type.isEmpty());
    for (String name : HEADERS) {
      String header = reply.header(name);
      if (!header.isEmpty()) {
        Surface part = step.part("header " + name);
        if (header.startsWith("{")) {
          JsonShape.describe(part, ApiJson.MAPPER.readTree(header));
        }
      }
    }
    // The description's own content is HttpSurface's subject.
    if (type.matches("application/(problem\\+)?json") && !template.contains("openapi.json")) {
      JsonShape.describe(step, reply.json());
      step.with("code " + reply.json().path("code").asText(), reply.status() >= 400);
    }
    return reply;
  }

  private Surface step(String kind, String template) {
    if (surface.part(kind).names().contains(template)) {
      throw new IllegalArgumentException("two steps are named " + template);
    }
    return surface.part(kind).part(template);
  }

  private static String withoutComment(String template) {
    return template.replaceFirst(" # .*", "");
  }

  private String fill(String template) {
    return PLACEHOLDER
        .matcher(template)
        .replaceAll(name -> Matcher.quoteReplacement(values.get(name.group(1))));
  }
}
