package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import java.io.IOException;
import java.io.InputStream;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.distribution.Licences;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.Upload;
import org.attestream.record.Hash;
import org.attestream.record.Licence;

/** The files of the licences that terms name. */
@Api
@Controller("/v1/licences")
final class LicenceController {
  private final Licences licences;

  LicenceController(Licences licences) {
    this.licences = licences;
  }

  @Post
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> keep(Upload upload) throws IOException {
    try (InputStream file = upload.content(Licence.MAX_BYTES)) {
      return Answers.json(licences.keep(file));
    }
  }

  /** As a download, so that no browser runs what a licence's file may hold. */
  @Get("/{hash}")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> read(Caller caller, @PathVariable Hash hash) throws IOException {
    return HttpResponse.ok(licences.read(hash, caller.party()))
        .contentType(MediaType.APPLICATION_OCTET_STREAM_TYPE)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-store");
  }
}
