package org.attestream.http;

import io.micronaut.context.ApplicationContext;
import io.micronaut.context.exceptions.BeanInstantiationException;
import io.micronaut.http.ssl.CertificateProvider;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.attestream.record.Malformed;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * What a server needs to speak HTTPS, in PEM files.
 *
 * @param certificate the server's, followed by any intermediates
 * @param key not encrypted
 */
public record Tls(Path certificate, Path key) {
  private static final String NAME = "server";

  Map<String, Object> properties(int port) {
    String files = "micronaut.certificate.file." + NAME;
    return Map.of(
        "micronaut.server.ssl.enabled",
        true,
        "micronaut.server.ssl.port",
        port,
        "micronaut.server.ssl.protocols",
        List.of("TLSv1.3", "TLSv1.2"),
        "micronaut.server.ssl.key-name",
        NAME,
        files + ".format",
        "PEM",
        files + ".path",
        key.toAbsolutePath().toString(),
        files + ".certificate-path",
        certificate.toAbsolutePath().toString(),
        files + ".refresh-mode",
        "NONE");
  }

  /** Without this, a server with the wrong key would start and then fail every handshake. */
  void check(ApplicationContext context) {
    try {
      KeyStore store = first(context.getBean(CertificateProvider.class));
      String alias = store.aliases().nextElement();
      if (store.getKey(alias, new char[0]) instanceof PrivateKey secret
          && belong(secret, store.getCertificate(alias))) {
        return;
      }
    } catch (BeanInstantiationException | GeneralSecurityException e) {
      // The parser's message could quote the key.
      throw new Malformed(
          "cannot use "
              + certificate
              + " and "
              + key
              + " for TLS; give a PEM certificate and its PEM private key, not encrypted");
    }
    throw new Malformed(key + " is not the key of the first certificate in " + certificate);
  }

  private static boolean belong(PrivateKey secret, Certificate certificate)
      throws GeneralSecurityException {
    if (!secret.getAlgorithm().equals(certificate.getPublicKey().getAlgorithm())) {
      return false;
    }
    Signature signature =
        Signature.getInstance(
            switch (secret.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> secret.getAlgorithm();
            });
    signature.initSign(secret);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    return signature.verify(signed);
  }

  private static KeyStore first(CertificateProvider provider) {
    CompletableFuture<KeyStore> store = new CompletableFuture<>();
    provider
        .getKeyStore()
        .subscribe(
            new Subscriber<>() {
              @Override
              public void onSubscribe(Subscription subscription) {
                subscription.request(1);
              }

              @Override
              public void onNext(KeyStore loaded) {
                store.complete(loaded);
              }

              @Override
              public void onError(Throwable failure) {
                store.completeExceptionally(failure);
              }

              @Override
              public void onComplete() {
                store.cancel(false);
              }
            });
    return store.join();
  }
}
