package org.attestream.http;

import io.micronaut.context.ApplicationContext;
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

  /** Port 0 takes any free one. {@code parts} are what the controllers' constructors ask for. */
  public static HttpApi start(
      String host, int port, @Nullable Tls tls, Limits limits, List<Object> parts) {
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
                    // Call bounds each body by its own route's limit.
                    "micronaut.server.max-request-size",
                    Long.MAX_VALUE,
                    // Marking a large file, or mining an anchor, leaves the connection silent for
                    // long.
                    "micronaut.server.idle-timeout",
                    "60m",
                    "micronaut.server.netty.compression-threshold",
                    -1))
            .properties(tls == null ? Map.of() : tls.properties(port))
            .singletons(Stream.concat(Stream.of(limits), parts.stream()).toArray())
            .start();
    try {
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
      throw e;
    }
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
