package org.attestream.payload;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.Eventually;
import org.attestream.TestJvm;
import org.attestream.http.Http;
import org.attestream.local.Folders;
import org.attestream.record.Nonce;
import org.attestream.server.ServeProcess;

/**
 * One S3Proxy process on loopback for all tests, or with {@code -Dminio=PROGRAM} a MinIO. Both
 * check signatures.
 */
public final class TestS3 {
  private static final BucketSettings.Credentials KEYS =
      new BucketSettings.Credentials("tester", Nonce.random().toString(), null);
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static URI endpoint;

  private TestS3() {}

  /** An empty part of the bucket. */
  public static synchronized BucketSettings fresh() throws IOException {
    if (endpoint == null) {
      endpoint = start();
    }
    return new BucketSettings(
        "payloads",
        "log-" + PREFIXES.incrementAndGet() + "/",
        endpoint,
        "us-east-1",
        KEYS,
        64 << 20);
  }

  /** The options of {@code serve} for it. */
  public static List<Object> options(BucketSettings bucket) {
    return List.of(
        "--s3-bucket",
        bucket.name() + "/" + bucket.prefix(),
        "--s3-endpoint",
        bucket.endpoint(),
        "--s3-access-key",
        KEYS.accessKey(),
        "--s3-secret-key",
        KEYS.secretKey());
  }

  private static URI start() throws IOException {
    Path folder = Files.createTempDirectory(Path.of("target"), "s3").toAbsolutePath();
    Files.createDirectories(folder.resolve("objects/payloads"));
    int port = ServeProcess.freePort();
    String minio = System.getProperty("minio");
    Process process =
        (minio == null ? s3Proxy(folder, port) : minio(minio, folder, port))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  process.destroyForcibly().onExit().join();
                  try {
                    Folders.delete(folder.resolve("objects"));
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                }));
    Eventually.listens(process, port);
    URI uri = URI.create("http://127.0.0.1:" + port);
    if (minio != null) {
      Eventually.holds(() -> new Http(uri, null).get("/minio/health/cluster").status() == 200);
    }
    return uri;
  }

  private static ProcessBuilder s3Proxy(Path folder, int port) throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("s3proxy.properties"),
            """
            s3proxy.endpoint=http://127.0.0.1:%s
            s3proxy.authorization=aws-v4
            s3proxy.identity=%s
            s3proxy.credential=%s
            jclouds.provider=filesystem
            jclouds.identity=local
            jclouds.credential=local
            jclouds.filesystem.basedir=%s
            """
                .formatted(port, KEYS.accessKey(), KEYS.secretKey(), folder.resolve("objects")));
    List<String> command = new ArrayList<>(List.of(TestJvm.JAVA));
    command.addAll(TestJvm.QUICK_START);
    // Only gigabytes repay the optimizing compiler's work.
    command.add("-XX:TieredStopAtLevel=" + (Boolean.getBoolean("payload.s3") ? 4 : 1));
    command.addAll(
        List.of(
            "-Xmx256m", "-jar", "target/tools/s3proxy.jar", "--properties", settings.toString()));
    return new ProcessBuilder(command);
  }

  private static ProcessBuilder minio(String program, Path folder, int port) {
    ProcessBuilder builder =
        new ProcessBuilder(
            program,
            "server",
            "--address",
            "127.0.0.1:" + port,
            "--certs-dir",
            folder.resolve("certs").toString(),
            folder.resolve("objects").toString());
    builder
        .environment()
        .putAll(
            Map.of(
                "MINIO_ROOT_USER",
                KEYS.accessKey(),
                "MINIO_ROOT_PASSWORD",
                KEYS.secretKey(),
                "MINIO_BROWSER",
                "off",
                "MINIO_UPDATE",
                "off"));
    return builder;
  }
}
