package org.attestream.http.internal.binding;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.server.netty.NettyHttpRequest;
import java.net.InetAddress;
import java.net.URI;
import java.util.concurrent.Executor;
import org.attestream.record.Malformed;

/** How a request reached the server. */
public record Connection(HttpRequest<?> request) {
  /** The thread that writes this request's answer. Nothing may block it. */
  public Executor eventLoop() {
    return ((NettyHttpRequest<?>) request).getChannelHandlerContext().executor();
  }

  /** The other end of the connection. Headers that claim another address are ignored. */
  public InetAddress peer() {
    return request.getRemoteAddress().getAddress();
  }

  /** The scheme and authority by which the caller reached this server. */
  public URI server() {
    String host = String.valueOf(request.getHeaders().get("Host"));
    if (!host.matches("([A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:[0-9]{1,5})?")) {
      throw badHost(host);
    }
    boolean secure =
        request.isSecure() || "https".equals(request.getHeaders().get("X-Forwarded-Proto"));
    try {
      return URI.create((secure ? "https://" : "http://") + host);
    } catch (IllegalArgumentException e) {
      throw badHost(host);
    }
  }

  private static Malformed badHost(String host) {
    return new Malformed(
        "the Host header " + Malformed.quote(host) + " is not a host name and port");
  }
}
