package org.attestream.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import org.attestream.access.Role;
import org.attestream.access.SignIn;
import org.attestream.record.Address;
import org.attestream.record.Json;

/** Wallet sign-in. */
@Api
@Controller("/v1/sign-in")
final class SignInController {
  private final SignIn signIn;

  SignInController(SignIn signIn) {
    this.signIn = signIn;
  }

  @Post("/challenge")
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> challenge(Call call) throws IOException {
    Address address = call.json(fields -> fields.address("address"));
    return Answers.json(
        Json.object().put("message", signIn.challenge(call.server(), address).toString()));
  }

  @Post
  @Allow(Role.PUBLIC)
  HttpResponse<byte[]> answer(Call call) throws IOException {
    Signed<String> signed =
        call.json(fields -> new Signed<>(fields.text("message"), Signed.signature(fields)));
    return Answers.json(signIn.answer(signed.statement(), signed.signature()));
  }
}
