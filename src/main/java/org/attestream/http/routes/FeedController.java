package org.attestream.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Header;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import io.micronaut.http.annotation.QueryValue;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.attestream.access.Role;
import org.attestream.api.ApiJson;
import org.attestream.api.Headers;
import org.attestream.distribution.Feeds;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Mark;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.admission.Upload;
import org.attestream.http.internal.binding.Parameters.FileName;
import org.attestream.http.internal.binding.Parameters.Flag;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Standings;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.attestream.record.Nonce;
import org.jspecify.annotations.Nullable;

/** Feeds and their datasets. */
@Api
@Controller("/v1/feeds")
final class FeedController {
  private final Feeds feeds;
  private final Standings standings;

  FeedController(Feeds feeds, Standings standings) {
    this.feeds = feeds;
    this.standings = standings;
  }

  @Post
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> create(JsonBody body) throws IOException {
    Feed feed = body.read(Feed::read);
    return Answers.appended(feeds.create(feed.name(), Mark.parse(feed.mark())));
  }

  @Get
  @Allow({Role.PROVIDER, Role.AUDITOR})
  HttpResponse<byte[]> list(Paging paging) {
    return Answers.json(standings.feeds(paging));
  }

  @Put("/{feed}/mark")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> changeMark(@PathVariable FeedName feed, JsonBody body) throws IOException {
    return Answers.appended(
        feeds.marks().change(feed, body.read(fields -> Mark.parse(fields.node("mark")))));
  }

  @Post("/{feed}/datasets")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> publish(
      Upload upload,
      @PathVariable FeedName feed,
      @QueryValue @Nullable FileName name,
      @QueryValue @Nullable Flag ifNew,
      @Header("Idempotency-Key") @Nullable String key)
      throws IOException {

    try (InputStream file = upload.content()) {
      return answer(
          feeds.publish(feed, name(name, feed), nonce(key), file, ifNew != null && ifNew.value()));
    }
  }

  @Post("/{feed}/folders")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> publishFolder(
      Upload upload,
      @PathVariable FeedName feed,
      @QueryValue @Nullable FileName name,
      @QueryValue @Nullable Flag ifNew,
      @Header("Idempotency-Key") @Nullable String key)
      throws IOException {
    try (InputStream manifest = upload.content(Manifest.MAX_BYTES)) {
      return answer(
          feeds.publishFolder(
              feed, name(name, feed), nonce(key), manifest, ifNew != null && ifNew.value()));
    }
  }

  private static String name(@Nullable FileName given, FeedName feed) {
    return given == null ? feed.value() : given.value();
  }

  private static Nonce nonce(@Nullable String idempotencyKey) {
    return idempotencyKey == null
        ? Nonce.random()
        : new Nonce(Hash.sha256(idempotencyKey.getBytes(UTF_8)).bytes());
  }

  private static HttpResponse<byte[]> answer(Feeds.Published published) throws IOException {
    MutableHttpResponse<byte[]> answer =
        Answers.appended(published.appended())
            .header("Attestream-Assessment", header(published.assessment()));
    return published.duplicateOf() == null
        ? answer
        : answer.header(Headers.DUPLICATE_OF, published.duplicateOf().toString());
  }

  /** JSON in ASCII. Notes are dropped from the end until it fits what proxies allow a header. */
  private static String header(Assessment assessment) throws IOException {
    String json =
        ApiJson.MAPPER
            .writer()
            .with(JsonWriteFeature.ESCAPE_NON_ASCII)
            .writeValueAsString(assessment)
            .replace("\u007f", "\\u007f");
    List<String> notes = assessment.notes();
    if (json.length() <= 3500) {
      return json;
    }
    return header(
        notes.isEmpty()
            ? new Assessment(notes, Map.of())
            : new Assessment(notes.subList(0, notes.size() - 1), assessment.figures()));
  }
}
