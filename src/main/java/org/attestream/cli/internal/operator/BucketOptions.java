package org.attestream.cli.internal.operator;

import java.net.URI;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.internal.terminal.Failure;
import org.attestream.payload.BucketSettings;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that keep payloads in an S3-compatible bucket. */
final class BucketOptions {
  private static final String DEFAULT_REGION = "us-east-1";
  private static final Pattern PLACE =
      Pattern.compile("(?:s3://)?([A-Za-z0-9][A-Za-z0-9._-]{2,254})(?:/+(.*?)/*)?");

  @Option(
      names = "--s3-bucket",
      paramLabel = "NAME[/PREFIX]",
      description = "Keep payloads in this bucket, not in the data folder.")
  private @Nullable String bucket;

  @Option(
      names = "--s3-endpoint",
      paramLabel = "URL",
      description = "The store's address. Default: Amazon S3.")
  private @Nullable URI endpoint;

  @Option(
      names = "--s3-region",
      paramLabel = "NAME",
      description = "Default: AWS_REGION, or " + DEFAULT_REGION + ".")
  private @Nullable String region;

  @Option(names = "--s3-access-key", paramLabel = "ID", description = "Default: AWS_ACCESS_KEY_ID.")
  private @Nullable String accessKey;

  @Option(
      names = "--s3-secret-key",
      paramLabel = "SECRET",
      description =
          "Default: AWS_SECRET_ACCESS_KEY. Others can see a command line, so prefer a variable.")
  private @Nullable String secretKey;

  @Option(
      names = "--s3-cache-mb",
      paramLabel = "N",
      description = "Local disk for masters, in MiB. Default: ${DEFAULT-VALUE}.")
  private int cacheMegabytes = (int) (BucketSettings.DEFAULT_CACHE_BYTES >> 20);

  void applyTo(ServerSettings settings, Map<String, String> environment) {
    if (bucket == null) {
      if (endpoint != null || accessKey != null || secretKey != null) {
        throw Failure.usage("the --s3 options need --s3-bucket");
      }
      return;
    }
    Matcher place = PLACE.matcher(bucket.strip());
    if (!place.matches()) {
      throw Failure.usage(
          "--s3-bucket takes a name such as my-bucket or my-bucket/prefix; a URL goes in"
              + " --s3-endpoint");
    }
    if (endpoint != null
        && (endpoint.getHost() == null
            || !String.valueOf(endpoint.getScheme()).matches("https?"))) {
      throw Failure.usage("--s3-endpoint must be a URL that starts with http:// or https://");
    }
    if (cacheMegabytes < 0) {
      throw Failure.usage("--s3-cache-mb cannot be negative");
    }
    String prefix = place.group(2) == null || place.group(2).isEmpty() ? "" : place.group(2) + "/";
    String where =
        Stream.of(region, environment.get("AWS_REGION"), environment.get("AWS_DEFAULT_REGION"))
            .filter(name -> name != null && !name.isBlank())
            .findFirst()
            .orElse(DEFAULT_REGION);
    settings.bucket(
        new BucketSettings(
            place.group(1),
            prefix,
            endpoint,
            where,
            credentials(environment),
            (long) cacheMegabytes << 20));
  }

  private BucketSettings.Credentials credentials(Map<String, String> environment) {
    boolean explicit = accessKey != null || secretKey != null;
    String id = explicit ? accessKey : environment.get("AWS_ACCESS_KEY_ID");
    String secret = explicit ? secretKey : environment.get("AWS_SECRET_ACCESS_KEY");
    if (id == null || id.isBlank() || secret == null || secret.isBlank()) {
      throw Failure.usage(
          "the bucket needs both --s3-access-key and --s3-secret-key, or both AWS_ACCESS_KEY_ID and"
              + " AWS_SECRET_ACCESS_KEY; profiles and instance roles are not read");
    }
    String token = explicit ? "" : environment.getOrDefault("AWS_SESSION_TOKEN", "");
    return new BucketSettings.Credentials(
        id.strip(), secret.strip(), token.isBlank() ? null : token);
  }
}
