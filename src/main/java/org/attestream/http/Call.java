package org.attestream.http;

import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import io.micronaut.http.body.AvailableByteBody;
import io.micronaut.http.server.netty.NettyHttpRequest;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.attestream.access.Caller;
import org.attestream.ledger.Paging;
import org.attestream.record.Address;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Preparation;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * A request as a controller needs it: who calls, and its parameters and body, parsed and bounded.
 */
final class Call {
  private static final Duration JSON_PATIENCE = Duration.ofSeconds(30);

  private final HttpRequest<?> request;
  private final Limits limits;
  private Runnable turn = () -> {};

  private Call(HttpRequest<?> request, Limits limits) {
    this.request = request;
    this.limits = limits;
  }

  /** Gives a {@code Call} to each controller method that takes one. */
  @Singleton
  static final class Binder implements TypedRequestArgumentBinder<Call> {
    private final Limits limits;

    Binder(Limits limits) {
      this.limits = limits;
    }

    @Override
    public Argument<Call> argumentType() {
      return Argument.of(Call.class);
    }

    @Override
    public BindingResult<Call> bind(
        ArgumentConversionContext<Call> context, HttpRequest<?> request) {
      return () -> Optional.of(new Call(request, limits));
    }
  }

  void holdTurn(Runnable end) {
    turn = end;
  }

  /** Lets the next in line start, when a {@link Heavy} route has only waiting left to do. */
  void endTurn() {
    turn.run();
  }

  Caller caller() {
    return request.getAttribute(AccessFilter.CALLER, Caller.class).orElseThrow();
  }

  /** Refuses a statement that names someone other than the party who sends it. */
  void requireCaller(Address named, String role) {
    if (!caller().address().equals(named)) {
      throw new Refusal(
          Code.NOT_OWNER,
          "the "
              + role
              + " is "
              + named
              + ", but this session is that of "
              + caller().address()
              + "; a party acts for itself alone");
    }
  }

  /** The consumer to list, if one was asked for. A party always gets itself. */
  @Nullable Address consumer() {
    Address asked = parameter("consumer", Address::parse);
    if (caller().party() == null) {
      return asked;
    }
    if (asked != null) {
      requireCaller(asked, "consumer");
    }
    return caller().party();
  }

  @Nullable String header(String name) {
    return request.getHeaders().get(name);
  }

  <T> @Nullable T parameter(String name, Function<String, T> parser) {
    String value = request.getParameters().get(name);
    return value == null || value.isEmpty() ? null : parser.apply(value);
  }

  OptionalLong number(String name, long least) {
    String text = parameter(name, value -> value);
    if (text == null) {
      return OptionalLong.empty();
    }
    if (!text.matches("[0-9]{1,18}") || Long.parseLong(text) < least) {
      throw new Malformed(
          name + " must be a whole number of at least " + least + ", not " + Malformed.quote(text));
    }
    return OptionalLong.of(Long.parseLong(text));
  }

  Paging paging() {
    String limit = parameter("limit", text -> text);
    // Clients do not know of a lowered limit, so they get shorter pages rather than an error.
    int most = Math.max(limits.pageSize(), Limits.DEFAULT.pageSize());
    if (limit != null && (!limit.matches("[1-9][0-9]{0,8}") || Integer.parseInt(limit) > most)) {
      throw new Malformed("limit must be a whole number from 1 to " + most);
    }
    return new Paging(
        parameter("after", text -> text),
        Math.min(
            limit == null ? Paging.DEFAULT_LIMIT : Integer.parseInt(limit), limits.pageSize()));
  }

  /** The scheme and authority by which the caller reached this server. */
  URI server() {
    String host = String.valueOf(header("Host"));
    if (!host.matches("([A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:[0-9]{1,5})?")) {
      throw new Malformed(
          "the Host header " + Malformed.quote(host) + " is not a host name and port");
    }
    boolean secure = request.isSecure() || "https".equals(header("X-Forwarded-Proto"));
    try {
      return URI.create((secure ? "https://" : "http://") + host);
    } catch (IllegalArgumentException e) {
      throw new Malformed(
          "the Host header " + Malformed.quote(host) + " is not a host name and port");
    }
  }

  /** Reads the body as a JSON object, whatever its declared type. Blocks. */
  <T> T json(Function<Fields, T> reader) throws IOException {
    return Fields.read(Json.parse(smallBody(), limits.jsonDepth()), "the request", reader);
  }

  /**
   * A client that stalls must not keep its thread. Most bodies are here already, and need no timer.
   */
  private byte[] smallBody() throws IOException {
    ReadDeadline deadline = hasWholeBody() ? null : new ReadDeadline(JSON_PATIENCE);
    try (deadline;
        InputStream body = body(limits.jsonBytes())) {
      return body.readAllBytes();
    }
  }

  /** Whether the body has arrived, so that reading it does not block. */
  boolean hasWholeBody() {
    return ((ServerHttpRequest<?>) request).byteBody() instanceof AvailableByteBody;
  }

  /** The thread that writes this request's answer. Nothing may block it. */
  Executor eventLoop() {
    return ((NettyHttpRequest<?>) request).getChannelHandlerContext().executor();
  }

  /** The other end of the connection. Headers that claim another address are not believed. */
  InetAddress peer() {
    return request.getRemoteAddress().getAddress();
  }

  /** The name that the caller gives its file. */
  String fileName(String otherwise) {
    return Objects.requireNonNullElse(parameter("name", Preparation::checkName), otherwise);
  }

  /** The body as a stream, which the client fills no faster than it is read. */
  InputStream file() {
    if (String.valueOf(header("Content-Type")).toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      throw new Malformed(
          "send the file itself as the body, not a multipart form: with curl, --data-binary @FILE");
    }
    return body(limits.fileBytes());
  }

  private InputStream body(long limit) {
    if (request.getContentLength() > limit) {
      throw BoundedBody.tooLarge(limit);
    }
    return new BoundedBody(((ServerHttpRequest<?>) request).byteBody().toInputStream(), limit);
  }
}
