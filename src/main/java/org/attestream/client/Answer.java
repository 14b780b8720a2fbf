package org.attestream.client;

import com.fasterxml.jackson.databind.JavaType;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.net.http.HttpHeaders;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.api.ApiJson;
import org.attestream.api.Page;
import org.attestream.record.Address;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** A successful response. One that does not have the promised shape is {@link Untrustworthy}. */
final class Answer {
  private final int status;
  private final HttpHeaders headers;
  private final byte[] body;

  Answer(HttpResponse<?> response, byte[] body) {
    this.status = response.statusCode();
    this.headers = response.headers();
    this.body = body;
  }

  /** Whether the server says that the request appended its entry, and was no retry. */
  boolean created() {
    return status == 201;
  }

  /** Whether the server is still at work, and should be asked again. */
  boolean pending() {
    return status == 202;
  }

  Optional<String> header(String name) {
    return headers.firstValue(name);
  }

  /** A header that holds a record's id. */
  Optional<RecordId> id(String header) {
    return header(header).map(text -> parse(unused -> RecordId.parse(text)));
  }

  /** A header that holds addresses between commas. */
  List<Address> addresses(String header) {
    return header(header).stream()
        .flatMap(text -> Stream.of(text.split(",", -1)))
        .map(text -> parse(unused -> Address.parse(text)))
        .toList();
  }

  <T> T parse(Function<byte[], T> parser) {
    try {
      return parser.apply(body);
    } catch (Malformed e) {
      throw malformed(e.getMessage());
    }
  }

  <T> T as(Class<T> type) {
    return type.cast(read(ApiJson.MAPPER.constructType(type)));
  }

  @SuppressWarnings("unchecked") // Jackson built it with this very item type.
  <T> Page<T> page(Class<T> item) {
    return (Page<T>)
        read(ApiJson.MAPPER.getTypeFactory().constructParametricType(Page.class, item));
  }

  private Object read(JavaType type) {
    try {
      Object value = ApiJson.MAPPER.readValue(body, type);
      requireComplete(value, "the answer");
      return value;
    } catch (IOException e) {
      throw malformed(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  /** Jackson leaves a missing field null, whatever the record declares. */
  private static void requireComplete(@Nullable Object value, String name) {
    if (value == null) {
      throw malformed(name + " is missing");
    }
    if (value instanceof List<?> list) {
      list.forEach(item -> requireComplete(item, "an item of " + name));
    } else if (value instanceof Record) {
      for (RecordComponent field : value.getClass().getRecordComponents()) {
        if (!field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          try {
            requireComplete(field.getAccessor().invoke(value), field.getName());
          } catch (ReflectiveOperationException e) {
            throw new LinkageError("the API's records must be public", e);
          }
        }
      }
    }
  }

  private static Untrustworthy malformed(@Nullable String cause) {
    return new Untrustworthy("the server's answer is malformed: " + cause);
  }
}
