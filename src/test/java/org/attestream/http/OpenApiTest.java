package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.HttpMethodMapping;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.attestream.api.Offer;
import org.attestream.api.Overview;
import org.attestream.api.Page;
import org.attestream.api.SignInMessage;
import org.attestream.api.TraceResult;
import org.attestream.api.Usage;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Early;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Receipt;
import org.attestream.record.Report;
import org.attestream.rules.Code;
import org.attestream.rules.Owed;
import org.attestream.rules.StreamState;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Keeps the OpenAPI description and the code in step. */
class OpenApiTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.attestream.http", "org.attestream.api");

  private final JsonNode description;
  private final JsonNode schemas;

  OpenApiTest() throws IOException {
    try (InputStream in = OpenApiTest.class.getResourceAsStream("/openapi.json")) {
      description = new ObjectMapper().readTree(in);
    }
    schemas = description.at("/components/schemas");
  }

  @Test
  void itNamesExactlyTheServersRoutesAndRoles() throws ReflectiveOperationException {
    Map<String, Set<String>> described = new TreeMap<>();
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> operation : path.getValue().properties()) {
        described.put(
            operation.getKey() + " " + path.getKey(), texts(operation.getValue().get("x-roles")));
      }
    }
    assertThat(described).isNotEmpty().containsExactlyInAnyOrderEntriesOf(routes());
  }

  @Test
  void eachRecordOfTheApiHasASchemaWithItsFieldsAndNulls() {
    List<Class<?>> records =
        new ArrayList<>(
            List.of(
                Owed.class,
                AnchorTarget.class,
                Succession.class,
                Licence.class,
                Report.class,
                Receipt.class));
    CODE.stream()
        .filter(type -> type.getPackageName().startsWith("org.attestream.api") && type.isRecord())
        .forEach(type -> records.add(type.reflect()));
    // One travels as text, and the other has a schema for each kind of item.
    records.removeAll(List.of(SignInMessage.class, Page.class));
    assertThat(records).contains(Offer.class, TraceResult.Suspect.class);
    records.forEach(type -> assertDescribes(type.getSimpleName(), type));
    names(schemas).stream()
        .filter(name -> name.endsWith("Page"))
        .forEach(name -> assertDescribes(name, Page.class));
  }

  @Test
  void eachKindOfEntryHasASchemaWithItsBodysFields() throws IOException {
    Map<String, JsonNode> bodies = new HashMap<>();
    schemas
        .at("/Entry/oneOf")
        .forEach(
            option ->
                bodies.put(
                    option.at("/properties/kind/const").asText(),
                    resolve(option.at("/properties/body"))));
    for (String line : Files.readAllLines(Path.of("src/test/resources/golden/entries-v2.jsonl"))) {
      JsonNode entry = Json.parse(line.getBytes(UTF_8));
      JsonNode schema = bodies.get(entry.get("kind").asText());
      Set<String> fields = names(schema.get("properties"));
      schema.path("allOf").forEach(part -> fields.addAll(names(resolve(part).get("properties"))));
      // The parts are consents, none of whose fields may be left out.
      schema
          .path("allOf")
          .forEach(
              part ->
                  assertThat(texts(resolve(part).get("required")))
                      .isEqualTo(names(resolve(part).get("properties"))));
      assertThat(fields).as(line).isEqualTo(names(entry.get("body")));
      assertThat(names(schemas.at("/Entry/properties"))).isEqualTo(names(entry));
    }
  }

  @Test
  void enumerationsListTheCodesValues() {
    Map.<String, Object[]>of(
            "/Code",
            Code.values(),
            "/Kind",
            Kind.values(),
            "/Early",
            Early.values(),
            "/Standing",
            Overview.Standing.values(),
            "/Usage/properties/status",
            Usage.Status.values(),
            "/StreamSummary/properties/status",
            StreamState.Status.values())
        .forEach(
            (at, values) ->
                assertThat(texts(schemas.at(at + "/enum"))).as(at).isEqualTo(labels(values)));
  }

  @Test
  void everyReferenceLeadsSomewhere() {
    assertThat(description.findParents("$ref"))
        .isNotEmpty()
        .noneMatch(node -> resolve(node).isMissingNode());
  }

  private void assertDescribes(String name, Class<?> type) {
    JsonNode schema = schemas.path(name);
    assertThat(names(schema.path("properties")))
        .as(name)
        .isEqualTo(
            labels(Stream.of(type.getRecordComponents()).map(RecordComponent::getName).toArray()));
    for (RecordComponent field : type.getRecordComponents()) {
      boolean optional =
          !texts(schema.get("required")).contains(field.getName())
              || schema
                  .at("/properties/" + field.getName() + "/anyOf/1/type")
                  .asText()
                  .equals("null");
      assertThat(optional)
          .as("%s.%s may be null", name, field.getName())
          .isEqualTo(field.getAnnotatedType().isAnnotationPresent(Nullable.class));
    }
  }

  private static Map<String, Set<String>> routes() throws ReflectiveOperationException {
    Map<String, Set<String>> routes = new TreeMap<>();
    for (JavaClass type : CODE) {
      if (!type.isAnnotatedWith(Controller.class)) {
        continue;
      }
      String base = type.getAnnotationOfType(Controller.class).value();
      for (Method method : type.reflect().getDeclaredMethods()) {
        for (Annotation mapping : method.getAnnotations()) {
          Class<?> verb = mapping.annotationType();
          if (verb.isAnnotationPresent(HttpMethodMapping.class)
              && verb != io.micronaut.http.annotation.Error.class) {
            String uri = (String) verb.getMethod("value").invoke(mapping);
            uri = uri.equals("/") ? (String) verb.getMethod("uri").invoke(mapping) : uri;
            String path =
                (base + "/" + uri)
                    .replaceAll("\\{\\?.*}", "")
                    .replace("{+", "{")
                    .replaceAll("/+", "/")
                    .replaceAll("(?<=.)/$", "");
            assertThat(method.getAnnotation(Allow.class)).as("the roles of %s", method).isNotNull();
            routes.put(
                verb.getSimpleName().toLowerCase(Locale.ROOT) + " " + path,
                labels(method.getAnnotation(Allow.class).value()));
          }
        }
      }
    }
    return routes;
  }

  private JsonNode resolve(JsonNode reference) {
    return description.at(reference.get("$ref").asText().substring(1));
  }

  private static Set<String> labels(Object[] values) {
    return Stream.of(values).map(Object::toString).collect(Collectors.toSet());
  }

  private static Set<String> names(JsonNode object) {
    return object.properties().stream()
        .map(Map.Entry::getKey)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static Set<String> texts(JsonNode array) {
    Set<String> texts = new TreeSet<>();
    array.forEach(item -> texts.add(item.asText()));
    return texts;
  }
}
