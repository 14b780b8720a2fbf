package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP/1.1 connection. The clients share the machine with the server, so like pgbench they do
 * no more than the protocol needs.
 */
final class Wire implements AutoCloseable {
  final SocketChannel channel;
  private ByteBuffer buffer = ByteBuffer.allocate(4096);

  Wire(Site site) throws IOException {
    channel = SocketChannel.open(site.address());
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
  }

  static byte[] get(String path, String token) {
    return request("GET", path, token, new byte[0]);
  }

  static byte[] post(String path, String token, Object body) {
    return request("POST", path, token, body.toString().getBytes(UTF_8));
  }

  static byte[] request(String method, String path, String token, byte[] body) {
    byte[] head =
        (method
                + " "
                + path
                + " HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer "
                + token
                + "\r\nContent-Length: "
                + body.length
                + "\r\n\r\n")
            .getBytes(US_ASCII);
    return ByteBuffer.allocate(head.length + body.length).put(head).put(body).array();
  }

  void send(byte[] request) throws IOException {
    buffer.clear();
    for (ByteBuffer rest = ByteBuffer.wrap(request); rest.hasRemaining(); ) {
      channel.write(rest);
    }
  }

  /** Reads once; null if the answer is not whole yet. */
  @Nullable Reply read() throws IOException {
    if (!buffer.hasRemaining()) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity()).put(buffer.flip());
    }
    if (channel.read(buffer) < 0) {
      throw new EOFException("the server closed the connection");
    }
    return Reply.parse(buffer);
  }

  Reply exchange(byte[] request) throws IOException {
    send(request);
    Reply reply;
    do {
      reply = read();
    } while (reply == null);
    return reply;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
