package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import org.attestream.TestServer;
import org.attestream.record.Early;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SigningKey;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A report that arrives in one piece stays on the event loop; one in two pieces takes a thread. */
class ReportRouteIT {
  private final TestServer server = TestServer.shared();

  private String send(Party party, Report report, boolean whole) throws IOException {
    String body = party.signed(report).toString();
    String head =
        "POST /v1/derivatives HTTP/1.1\r\n"
            + "Host: localhost\r\n"
            + "Connection: close\r\n"
            + "Authorization: Bearer "
            + party.http().token()
            + "\r\nContent-Length: "
            + body.length()
            + "\r\n";
    try (Socket socket = new Socket(server.uri().getHost(), server.uri().getPort())) {
      socket.setSoTimeout(60_000);
      if (whole) {
        socket.getOutputStream().write((head + "\r\n" + body).getBytes(UTF_8));
      } else {
        socket.getOutputStream().write((head + "Expect: 100-continue\r\n\r\n").getBytes(UTF_8));
        String interim = "HTTP/1.1 100 Continue\r\n\r\n";
        assertThat(socket.getInputStream().readNBytes(interim.length()))
            .asString(UTF_8)
            .isEqualTo(interim);
        socket.getOutputStream().write(body.getBytes(UTF_8));
      }
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aReportARetryAndEachRefusalGetTheirAnswers(boolean whole) throws IOException {
    TestFeed feed = TestFeed.on(server);
    RecordId dataset = feed.publish();
    Party party = feed.subscriber(Early.HOLD);
    Report report = party.newReport(null, party.fetch(feed.name()));
    String created = send(party, report, whole);
    assertThat(created).startsWith("HTTP/1.1 201").contains(report.payloadHash().toString());
    assertThat(send(party, report, whole))
        .startsWith("HTTP/1.1 200")
        .endsWith(created.substring(created.indexOf("\r\n\r\n")));
    assertThat(send(party, party.newReport(null, dataset), whole))
        .startsWith("HTTP/1.1 422")
        .contains("bad-link");
    Party forger = new Party(SigningKey.random(), party.domain(), party.http());
    assertThat(send(forger, party.newReport(null, dataset), whole))
        .startsWith("HTTP/1.1 403")
        .contains("wrong-signer");
  }
}
