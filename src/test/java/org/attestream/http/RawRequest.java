package org.attestream.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;

/** A request to a test server as bare bytes, for what an HTTP client would refuse to send. */
final class RawRequest implements AutoCloseable {
  private final Socket socket;

  /** Sends all but the body. */
  RawRequest(URI server, String method, String target, String headers, int length)
      throws IOException {
    socket = new Socket(server.getHost(), server.getPort());
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    socket
        .getOutputStream()
        .write(
            "%s %s HTTP/1.1\r\nConnection: close\r\nContent-Length: %s\r\n%s\r\n"
                .formatted(method, target, length, headers)
                .getBytes(UTF_8));
  }

  /**
   * For a request with {@code Expect: 100-continue}. Waits until the server either asks for the
   * body, which it does once the request is admitted, or answers without it.
   */
  boolean isAskedForItsBody() throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = socket.getInputStream().read();
      if (next < 0) {
        throw new EOFException("the connection ended after: " + head);
      }
      head.append((char) next);
    }
    return head.toString().startsWith("HTTP/1.1 100 ");
  }

  /** Sends the body, and returns the whole response. */
  String finish(byte[] body) throws IOException {
    socket.getOutputStream().write(body);
    return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
