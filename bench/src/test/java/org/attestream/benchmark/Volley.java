package org.attestream.benchmark;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Prepared requests, sent from one thread over many connections that each wait for their answer.
 */
final class Volley {
  /** The answers, and each one's time from its request. */
  final List<Reply> replies = new ArrayList<>();

  final List<Double> millis = new ArrayList<>();
  private double seconds;

  private Volley() {}

  static Volley fire(Site site, int connections, List<byte[]> requests) throws IOException {
    return fire(site, connections, requests, Double.POSITIVE_INFINITY);
  }

  /** Sends no faster than {@code perSecond}. */
  static Volley fire(Site site, int connections, List<byte[]> requests, double perSecond)
      throws IOException {
    List<Wire> wires = new ArrayList<>();
    try (Selector selector = Selector.open()) {
      for (int i = 0; i < connections; i++) {
        Wire wire = new Wire(site);
        wires.add(wire);
        wire.channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, wire);
      }
      Volley volley = new Volley();
      volley.run(selector, new ArrayDeque<>(wires), requests, perSecond);
      return volley;
    } finally {
      for (Wire wire : wires) {
        wire.close();
      }
    }
  }

  private void run(Selector selector, Deque<Wire> idle, List<byte[]> requests, double perSecond)
      throws IOException {
    Map<Wire, Long> sentAt = new HashMap<>();
    long start = System.nanoTime();
    for (int sent = 0; replies.size() < requests.size(); ) {
      while (sent < requests.size()
          && !idle.isEmpty()
          && sent / perSecond <= (System.nanoTime() - start) / 1e9) {
        Wire wire = idle.pop();
        sentAt.put(wire, System.nanoTime());
        wire.send(requests.get(sent++));
      }
      selector.select(idle.isEmpty() ? 0 : 1);
      for (SelectionKey key : selector.selectedKeys()) {
        Wire wire = (Wire) key.attachment();
        Reply reply = wire.read();
        if (reply != null) {
          replies.add(reply);
          millis.add((System.nanoTime() - sentAt.get(wire)) / 1e6);
          idle.push(wire);
        }
      }
      selector.selectedKeys().clear();
    }
    seconds = (System.nanoTime() - start) / 1e9;
  }

  double seconds() {
    return seconds;
  }
}
