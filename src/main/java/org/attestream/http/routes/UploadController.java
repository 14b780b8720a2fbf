package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.PathVariable;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Put;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.attestream.access.Role;
import org.attestream.api.dataset.MissingFiles;
import org.attestream.distribution.Uploads;
import org.attestream.http.Allow;
import org.attestream.http.Limits;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.admission.Upload;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/** The files of a folder, which are uploaded before it is published. */
@Api
@Controller("/v1/files")
final class UploadController {
  private final Uploads uploads;
  private final Limits limits;

  UploadController(Uploads uploads, Limits limits) {
    this.limits = limits;
    this.uploads = uploads;
  }

  @Post("/missing")
  @Allow(Role.PROVIDER)
  HttpResponse<byte[]> missing(JsonBody body) throws IOException {
    List<Hash> hashes =
        body.read(fields -> fields.list("hashes", hash -> Hash.parse(hash.asText())));
    if (hashes.size() > MissingFiles.MAX_ASKED) {
      throw new Malformed("ask about at most " + MissingFiles.MAX_ASKED + " files at once");
    }
    return Answers.json(new MissingFiles(uploads.missing(hashes), limits.fileBytes()));
  }

  @Put("/{hash}")
  @Allow(Role.PROVIDER)
  HttpResponse<?> keep(@PathVariable Hash hash, Upload upload) throws IOException {
    try (InputStream file = upload.content()) {
      uploads.keep(hash, file);
    }
    return HttpResponse.noContent();
  }

  @Post
  @Allow(Role.PROVIDER)
  HttpResponse<?> keepAll(Upload upload) throws IOException {
    try (InputStream batch = upload.content()) {
      uploads.keepAll(batch);
    }
    return HttpResponse.noContent();
  }
}
