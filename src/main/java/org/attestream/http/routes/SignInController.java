package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import org.attestream.access.AccessSettings;
import org.attestream.access.RateLimit;
import org.attestream.access.Role;
import org.attestream.access.SignIn;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.Problems;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.admission.RequestThreads;
import org.attestream.http.internal.binding.Connection;
import org.attestream.http.internal.binding.Signed;
import org.attestream.record.Address;
import org.attestream.record.Json;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** Wallet sign-in. */
@Api
@Controller("/v1/sign-in")
final class SignInController {
  private final SignIn signIn;
  private final RateLimit rate;
  private final @Nullable URI publicUrl;

  SignInController(SignIn signIn, RateLimit rate, AccessSettings settings) {
    this.signIn = signIn;
    this.rate = rate;
    this.publicUrl = settings.publicUrl();
  }

  @Post("/challenge")
  @Allow(Role.PUBLIC)
  @ExecuteOn(RequestThreads.SIGN_IN)
  HttpResponse<byte[]> challenge(Connection connection, JsonBody body) throws IOException {
    Duration wait = rate.admit(connection.peer());
    if (!wait.isZero()) {
      return tooMany(wait);
    }
    Address address = body.read(fields -> fields.address("address"));
    URI server = publicUrl != null ? publicUrl : connection.server();
    return Answers.json(Json.object().put("message", signIn.challenge(server, address).toString()));
  }

  @Post
  @Allow(Role.PUBLIC)
  @ExecuteOn(RequestThreads.SIGN_IN)
  HttpResponse<byte[]> answer(Connection connection, JsonBody body) throws IOException {
    Duration wait = rate.admit(connection.peer());
    if (!wait.isZero()) {
      return tooMany(wait);
    }
    Signed<String> signed =
        body.read(fields -> new Signed<>(fields.text("message"), Signed.signature(fields)));
    return Answers.json(signIn.answer(signed.statement(), signed.signature()));
  }

  private static HttpResponse<byte[]> tooMany(Duration wait) {
    String seconds = Long.toString(wait.minusNanos(1).toSeconds() + 1);
    MutableHttpResponse<byte[]> response =
        Problems.response(
            new Refusal(
                Code.BUSY,
                "too many sign-ins came from your network address; try again in "
                    + seconds
                    + " s"));
    response.getHeaders().set("Retry-After", seconds);
    return response;
  }
}
