package org.attestream.http;

import io.micronaut.context.ApplicationContext;
import io.micronaut.context.exceptions.BeanContextException;
import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import io.micronaut.runtime.server.EmbeddedServer;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The running Micronaut server. */
public final class HttpApi implements AutoCloseable {
  private final ApplicationContext context;
  private final URI uri;

  private HttpApi(ApplicationContext context, URI uri) {
    this.context = context;
    this.uri = uri;
  }

  /** Port 0 takes any free one. {@code singletons} are the beans that no factory makes. */
  public static HttpApi start(
      String host, int port, @Nullable Tls tls, Limits limits, List<Object> singletons) {
    ApplicationContext context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            .enableDefaultPropertySources(false)
            .properties(
                Map.of(
                    "micronaut.server.host",
                    host,
                    "micronaut.server.port",
                    port,
                    // Each body is bounded by its own route's limit.
                    "micronaut.server.max-request-size",
                    Long.MAX_VALUE,
                    // Marking a large file, or mining an anchor, leaves the connection silent for
                    // long.
                    "micronaut.server.idle-timeout",
                    "60m",
                    "micronaut.server.netty.compression-threshold",
                    -1))
            .properties(tls == null ? Map.of() : tls.properties(port))
            .singletons(Stream.concat(Stream.of(limits), singletons.stream()).toArray())
            .build();
    try {
      context.start();
      if (tls != null) {
        tls.check(context);
      }
      EmbeddedServer server = context.getBean(EmbeddedServer.class).start();
      String reachable =
          host.equals("0.0.0.0") || host.equals("::")
              ? "127.0.0.1"
              : host.contains(":") ? "[" + host + "]" : host;
      return new HttpApi(
          context, URI.create(server.getScheme() + "://" + reachable + ":" + server.getPort()));
    } catch (RuntimeException e) {
      context.close();
      throw unwrap(e);
    }
  }

  /** What a factory threw, without the container's account of the beans that led to it. */
  private static RuntimeException unwrap(RuntimeException failure) {
    return failure instanceof BeanContextException
            && failure.getCause() instanceof RuntimeException cause
        ? unwrap(cause)
        : failure;
  }

  public URI uri() {
    return uri;
  }

  @Override
  public void close() {
    EmbeddedServer server = context.getBean(EmbeddedServer.class);
    context.getBean(Shutdown.class).drain((GracefulShutdownCapable) server);
    server.stop();
    context.close();
  }
}
