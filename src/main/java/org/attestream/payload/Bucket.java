package org.attestream.payload;

import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.io.input.BoundedInputStream;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.S3Configuration;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/** Objects in an S3-compatible bucket. A failure is a {@link Refusal}. Thread-safe. */
public final class Bucket implements Closeable {
  static final long PART_BYTES = 8 << 20;
  private static final int MAX_PARTS = 10_000;
  private static final Logger LOG = LoggerFactory.getLogger(Bucket.class);

  private final BucketSettings settings;
  private final String name;
  private final S3Client client;
  private final S3Presigner presigner;

  public Bucket(BucketSettings settings) {
    this.settings = settings;
    this.name = settings.name();
    BucketSettings.Credentials keys = settings.credentials();
    // With the credentials, the region and the defaults all fixed, the SDK has no reason to ask a
    // metadata service.
    S3ClientBuilder builder =
        S3Client.builder()
            .credentialsProvider(
                StaticCredentialsProvider.create(
                    keys.sessionToken() == null
                        ? AwsBasicCredentials.create(keys.accessKey(), keys.secretKey())
                        : AwsSessionCredentials.create(
                            keys.accessKey(), keys.secretKey(), keys.sessionToken())))
            .region(Region.of(settings.region()))
            .defaultsMode(DefaultsMode.LEGACY)
            .overrideConfiguration(all -> all.defaultProfileFile(ProfileFile.aggregator().build()))
            .httpClientBuilder(
                UrlConnectionHttpClient.builder()
                    .connectionTimeout(Duration.ofSeconds(5))
                    .socketTimeout(Duration.ofMinutes(1)))
            // Many compatible stores know neither trailing checksums nor chunked signatures.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false));
    if (settings.endpoint() != null) {
      builder.endpointOverride(settings.endpoint()).forcePathStyle(true);
    }
    client = builder.build();
    presigner =
        S3Presigner.builder()
            .credentialsProvider(client.serviceClientConfiguration().credentialsProvider())
            .region(Region.of(settings.region()))
            .endpointOverride(settings.endpoint())
            .serviceConfiguration(
                S3Configuration.builder()
                    .pathStyleAccessEnabled(settings.endpoint() != null)
                    .build())
            .build();
  }

  void put(String key, byte[] bytes) {
    call(s3 -> s3.putObject(put -> put.bucket(name).key(full(key)), RequestBody.fromBytes(bytes)));
  }

  void put(String key, Path file, long size) {
    if (size <= PART_BYTES) {
      call(s3 -> s3.putObject(put -> put.bucket(name).key(full(key)), slice(file, 0, size)));
      return;
    }
    String upload =
        call(s3 -> s3.createMultipartUpload(start -> start.bucket(name).key(full(key)))).uploadId();
    try {
      long partBytes = Math.max(PART_BYTES, size / MAX_PARTS + 1);
      List<CompletedPart> parts = new ArrayList<>();
      for (long offset = 0; offset < size; offset += partBytes) {
        int number = parts.size() + 1;
        RequestBody body = slice(file, offset, Math.min(partBytes, size - offset));
        String tag =
            call(s3 ->
                    s3.uploadPart(
                        part ->
                            part.bucket(name).key(full(key)).uploadId(upload).partNumber(number),
                        body))
                .eTag();
        parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
      }
      call(
          s3 ->
              s3.completeMultipartUpload(
                  end ->
                      end.bucket(name)
                          .key(full(key))
                          .uploadId(upload)
                          .multipartUpload(all -> all.parts(parts))));
    } catch (RuntimeException e) {
      try {
        client.abortMultipartUpload(abort -> abort.bucket(name).key(full(key)).uploadId(upload));
      } catch (SdkException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
  }

  /** Read anew for the signature and for each try. */
  private static RequestBody slice(Path file, long offset, long length) {
    return RequestBody.fromContentProvider(
        () -> {
          try {
            return BoundedInputStream.builder()
                .setInputStream(Channels.newInputStream(FileChannel.open(file).position(offset)))
                .setMaxCount(length)
                .get();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        },
        length,
        "application/octet-stream");
  }

  /** Empty if there is no such object. */
  Optional<Long> size(String key) {
    return call(
        s3 -> {
          try {
            return Optional.of(
                s3.headObject(head -> head.bucket(name).key(full(key))).contentLength());
          } catch (NoSuchKeyException e) {
            return Optional.empty();
          }
        });
  }

  /** Signing needs no request. */
  URI signedUrl(String key, Duration lifetime) {
    return URI.create(
        presigner
            .presignGetObject(
                sign ->
                    sign.signatureDuration(lifetime)
                        .getObjectRequest(get -> get.bucket(name).key(full(key))))
            .url()
            .toString());
  }

  InputStream open(String key, long offset) {
    String range = offset == 0 ? null : "bytes=" + offset + "-";
    ResponseInputStream<GetObjectResponse> body =
        call(s3 -> s3.getObject(get -> get.bucket(name).key(full(key)).range(range)));
    return new FilterInputStream(body) {
      @Override
      public void close() throws IOException {
        try {
          // Closing alone might first read gigabytes that nobody wants.
          if (body.read() != -1) {
            body.abort();
          }
        } finally {
          body.close();
        }
      }
    };
  }

  /** A small object's text, unless it is gone. */
  Optional<String> text(String key) {
    return call(
        s3 -> {
          try {
            return Optional.of(
                s3.getObjectAsBytes(get -> get.bucket(name).key(full(key))).asUtf8String());
          } catch (NoSuchKeyException e) {
            return Optional.empty();
          }
        });
  }

  /** The alphabetically first key that starts so. */
  Optional<String> first(String start) {
    return keys(start, null).stream().findFirst();
  }

  /** The first keys that start so and come after {@code after}. Empty once there are no more. */
  List<String> keys(String start, @Nullable String after) {
    String from = after == null ? null : full(after);
    return call(
            s3 -> s3.listObjectsV2(list -> list.bucket(name).prefix(full(start)).startAfter(from)))
        .contents()
        .stream()
        .map(object -> object.key().substring(settings.prefix().length()))
        .toList();
  }

  void delete(String key) {
    call(s3 -> s3.deleteObject(delete -> delete.bucket(name).key(full(key))));
  }

  private String full(String key) {
    return settings.prefix() + key;
  }

  private <T> T call(Function<S3Client, T> request) {
    try {
      return request.apply(client);
    } catch (SdkException e) {
      LOG.error("A request to {} failed: {}", settings, e.getMessage());
      Refusal refusal =
          new Refusal(
              Code.UNAVAILABLE,
              "the server cannot use its payload store, and its log has the cause; try again"
                  + " later");
      refusal.addSuppressed(e);
      throw refusal;
    }
  }

  @Override
  public String toString() {
    return settings.toString();
  }

  @Override
  public void close() {
    presigner.close();
    client.close();
  }
}
