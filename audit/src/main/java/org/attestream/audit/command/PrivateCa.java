package org.attestream.audit.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.attestream.internal.io.SmallFile;
import org.jspecify.annotations.Nullable;

/**
 * Trusts a provider's own certificate authority for its server and for nothing else. The provider
 * must not be able to pose as the chain's endpoint, which is the independent witness.
 */
public final class PrivateCa extends X509ExtendedTrustManager {
  private final String host;
  private final int port;
  private final X509ExtendedTrustManager forServer;
  private final X509ExtendedTrustManager forOthers;

  private PrivateCa(URI server, KeyStore authorities) throws GeneralSecurityException {
    host = bare(server.getHost());
    port = server.getPort() == -1 ? 443 : server.getPort();
    forServer = manager(authorities);
    forOthers = manager(null);
  }

  /** Holds for the whole process. Call it before the first connection to the server. */
  public static void trust(Path pem, URI server) throws IOException {
    SSLContext context = context(pem, server);
    SSLContext.setDefault(context);
    HttpsURLConnection.setDefaultSSLSocketFactory(context.getSocketFactory());
  }

  /** A context that trusts the file's certificates for that server, and the system's for others. */
  public static SSLContext context(Path pem, URI server) throws IOException {
    if (!"https".equalsIgnoreCase(server.getScheme())) {
      throw Failure.usage("--tls-ca needs a --server that starts with https://");
    }
    try {
      KeyStore authorities = KeyStore.getInstance(KeyStore.getDefaultType());
      authorities.load(null, null);
      for (Certificate certificate :
          CertificateFactory.getInstance("X.509")
              .generateCertificates(
                  new ByteArrayInputStream(SmallFile.text(pem).getBytes(UTF_8)))) {
        authorities.setCertificateEntry("ca-" + authorities.size(), certificate);
      }
      if (authorities.size() == 0) {
        throw new CertificateException("there are none");
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {new PrivateCa(server, authorities)}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw Failure.usage("--tls-ca: " + pem + " does not hold PEM certificates");
    }
  }

  private static X509ExtendedTrustManager manager(@Nullable KeyStore roots)
      throws GeneralSecurityException {
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(roots);
    return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
  }

  private static String bare(String host) {
    return host.replace("[", "").replace("]", "");
  }

  private X509ExtendedTrustManager managerFor(SSLSession peer) {
    return peer.getPeerPort() == port
            && host.equalsIgnoreCase(bare(String.valueOf(peer.getPeerHost())))
        ? forServer
        : forOthers;
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    managerFor(engine.getHandshakeSession()).checkServerTrusted(chain, type, engine);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    managerFor(((SSLSocket) socket).getHandshakeSession()).checkServerTrusted(chain, type, socket);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    forOthers.checkServerTrusted(chain, type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    forOthers.checkClientTrusted(chain, type, engine);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    forOthers.checkClientTrusted(chain, type, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    forOthers.checkClientTrusted(chain, type);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return forOthers.getAcceptedIssuers();
  }
}
