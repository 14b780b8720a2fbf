package org.attestream.http.internal;

import io.micronaut.context.annotation.Primary;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.attestream.anchor.AnchorFailed;
import org.attestream.api.ApiJson;
import org.attestream.api.Problem;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.ConnectionException;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns every failure, the framework's own included, into an RFC 9457 problem. */
@Singleton
@Primary
public final class Problems implements ErrorResponseProcessor<byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

  public static MutableHttpResponse<byte[]> response(Refusal refusal) {
    return fill(HttpResponse.ok(), refusal);
  }

  private static MutableHttpResponse<byte[]> fill(
      MutableHttpResponse<?> response, Refusal refusal) {
    Code code = refusal.code();
    if (code == Code.UNAUTHENTICATED) {
      response.header("WWW-Authenticate", "Bearer");
    } else if (code == Code.BUSY || code == Code.UNAVAILABLE) {
      response.header("Retry-After", "1");
    }
    return response
        .status(code.status())
        .contentType("application/problem+json")
        .header("Cache-Control", "no-store")
        .body(ApiJson.bytes(Problem.of(refusal)));
  }

  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext context, MutableHttpResponse<?> response) {
    HttpRequest<?> request = context.getRequest();
    String route = request.getMethodName() + " " + Malformed.quote(request.getPath());
    int status = response.code();
    return fill(
        response,
        switch (status) {
          case 404 ->
              new Refusal(Code.NOT_FOUND, "there is no route " + route + "; see /v1/openapi.json");
          case 405 ->
              new Refusal(
                  Code.METHOD_NOT_ALLOWED,
                  "there is no route " + route + "; the Allow header has the methods");
          case 413 -> new Refusal(Code.TOO_LARGE, "the request is larger than this server takes");
          default ->
              status < 500
                  ? new Refusal(
                      Code.MALFORMED,
                      "the request is not understood: "
                          + context.getErrors().stream()
                              .map(error -> error.getMessage())
                              .collect(Collectors.joining("; ")))
                  : context.getRootCause().map(Problems::refusal).orElseGet(Problems::internal);
        });
  }

  private static Refusal refusal(Throwable failure) {
    if (failure instanceof CompletionException && failure.getCause() != null) {
      return refusal(failure.getCause());
    }
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof Refusal refusal) {
      return refusal;
    } else if (failure instanceof Malformed) {
      return new Refusal(Code.MALFORMED, message);
    } else if (failure instanceof UnusableFile) {
      return new Refusal(Code.UNUSABLE_FILE, message);
    } else if (failure instanceof AnchorFailed) {
      return new Refusal(Code.UNAVAILABLE, "anchoring failed: " + message);
    } else if (failure instanceof ConnectionException || isTransient(failure)) {
      LOG.error("The database cannot be reached");
      return new Refusal(
          Code.UNAVAILABLE, "the server cannot reach its database; try again in a moment");
    }
    // Jdbi's own message quotes the statement's arguments, and some of those are secret.
    LOG.error(
        "A request failed",
        failure instanceof JdbiException && failure.getCause() != null
            ? failure.getCause()
            : failure);
    return internal();
  }

  private static Refusal internal() {
    return new Refusal(
        Code.INTERNAL,
        "the server failed; its log has the cause, and the request is safe to send again");
  }

  /** Catches what the controllers throw. */
  @Singleton
  static final class Handler implements ExceptionHandler<Exception, HttpResponse<byte[]>> {
    @Override
    @SuppressWarnings("rawtypes") // The framework's signature.
    public HttpResponse<byte[]> handle(HttpRequest request, Exception failure) {
      return response(refusal(failure));
    }
  }

  /**
   * A lost connection, a database that is stopping or has become a standby, or one short of
   * resources.
   */
  private static boolean isTransient(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql
          && (String.valueOf(sql.getSQLState()).matches("(08|53|57)...|25006")
              || "Connection is closed".equals(sql.getMessage()))) {
        return true;
      }
    }
    return false;
  }
}
