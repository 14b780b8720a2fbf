package org.attestream.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import org.attestream.rules.Code;

/**
 * Describes the routes and error codes. It reads the build's OpenAPI description, which {@code
 * OpenApiTest} keeps equal to its controllers. {@link Answers} has what a server really sends.
 */
final class HttpSurface {
  private final JsonNode description;

  HttpSurface(JsonNode description) {
    this.description = description;
  }

  static JsonNode description() throws IOException {
    try (InputStream in = Code.class.getResourceAsStream("/openapi.json")) {
      return new ObjectMapper().readTree(in);
    }
  }

  static Surface offered() throws IOException {
    return new HttpSurface(description()).describe();
  }

  Surface describe() {
    Surface surface = new Surface();
    for (Code code : Code.values()) {
      surface.part("error codes").part(code.toString()).with("status " + code.status());
    }
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        String name = method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey();
        route(surface.part("routes").part(name), method.getValue());
      }
    }
    return surface;
  }

  private void route(Surface route, JsonNode operation) {
    operation.path("x-roles").forEach(role -> route.with("for " + role.asText()));
    for (JsonNode reference : operation.path("parameters")) {
      JsonNode parameter = resolve(reference);
      input(
          route
              .part(parameter.get("in").asText() + " " + parameter.get("name").asText())
              .with(Surface.REQUIRED, parameter.path("required").asBoolean()),
          parameter.path("schema"));
    }
    JsonNode body = resolve(operation.path("requestBody"));
    for (Map.Entry<String, JsonNode> content : body.path("content").properties()) {
      input(
          route
              .part("body")
              .with(Surface.REQUIRED, body.path("required").asBoolean())
              .part(content.getKey()),
          content.getValue().path("schema"));
    }
    for (Map.Entry<String, JsonNode> status : operation.get("responses").properties()) {
      Surface answer = route.part("status " + status.getKey());
      JsonNode response = resolve(status.getValue());
      response.path("content").fieldNames().forEachRemaining(answer::with);
      response.path("headers").fieldNames().forEachRemaining(name -> answer.part("header " + name));
    }
  }

  /** Each type and value that a caller may send is a trait, so accepting more passes. */
  private void input(Surface input, JsonNode reference) {
    JsonNode schema = resolve(reference);
    input.with(schema.path("type").asText(), schema.path("type").isTextual());
    schema.path("type").forEach(type -> input.with(type.asText()));
    schema.path("enum").forEach(value -> input.with(value.toString()));
    for (Map.Entry<String, JsonNode> field : schema.path("properties").properties()) {
      input(input.part(field.getKey()), field.getValue());
    }
    schema.path("required").forEach(name -> input.part(name.asText()).with(Surface.REQUIRED));
    if (schema.has("items")) {
      input(input.part("[]"), schema.get("items"));
    }
    for (String combination : new String[] {"allOf", "anyOf", "oneOf"}) {
      schema.path(combination).forEach(option -> input(input, option));
    }
  }

  private JsonNode resolve(JsonNode node) {
    return node.has("$ref")
        ? resolve(description.at(node.get("$ref").asText().substring(1)))
        : node;
  }
}
