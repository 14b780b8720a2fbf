package org.attestream.http.routes;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.PathVariable;
import java.io.IOException;
import org.attestream.access.Caller;
import org.attestream.access.Role;
import org.attestream.copies.CopySettings;
import org.attestream.distribution.Downloads;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.binding.Parameters.FileRequest;
import org.attestream.http.internal.binding.Parameters.PartNumber;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;

/** A sealed copy, before the consent as an offer's and afterwards as a delivery's. */
@Api
@Controller("/v1")
final class DownloadController {
  private final Downloads downloads;
  private final SealedAnswers answers;

  DownloadController(Downloads downloads, PayloadStore payloads, CopySettings settings) {
    this.downloads = downloads;
    this.answers = new SealedAnswers(payloads, settings.directDownloads());
  }

  @Get(value = "/offers/{sealedHash}/file", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredFile(Caller caller, @PathVariable Hash sealedHash, FileRequest request)
      throws IOException {
    return answers.file(downloads.offered(caller.address(), sealedHash).file(), request);
  }

  @Get(value = "/records/{id}/file", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredFile(Caller caller, @PathVariable RecordId id, FileRequest request)
      throws IOException {
    return answers.file(downloads.delivered(caller.address(), id).file(), request);
  }

  @Get(value = "/offers/{sealedHash}/manifest", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredManifest(Caller caller, @PathVariable Hash sealedHash) throws IOException {
    return answers.manifest(downloads.offered(caller.address(), sealedHash).index(), false);
  }

  @Get(value = "/records/{id}/manifest", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredManifest(Caller caller, @PathVariable RecordId id) throws IOException {
    return answers.manifest(downloads.delivered(caller.address(), id).index(), false);
  }

  @Get(value = "/offers/{sealedHash}/sealed-manifest", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredSealedManifest(Caller caller, @PathVariable Hash sealedHash)
      throws IOException {
    return answers.manifest(downloads.offered(caller.address(), sealedHash).index(), true);
  }

  @Get(value = "/records/{id}/sealed-manifest", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredSealedManifest(Caller caller, @PathVariable RecordId id)
      throws IOException {
    return answers.manifest(downloads.delivered(caller.address(), id).index(), true);
  }

  @Get(value = "/offers/{sealedHash}/layout", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredLayout(Caller caller, @PathVariable Hash sealedHash) throws IOException {
    return Answers.json(downloads.offered(caller.address(), sealedHash).index().layout());
  }

  @Get(value = "/records/{id}/layout", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredLayout(Caller caller, @PathVariable RecordId id) throws IOException {
    return Answers.json(downloads.delivered(caller.address(), id).index().layout());
  }

  @Get(value = "/offers/{sealedHash}/parts/{part}", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> offeredPart(
      Caller caller,
      @PathVariable Hash sealedHash,
      @PathVariable PartNumber part,
      FileRequest request)
      throws IOException {
    return answers.file(
        downloads.offered(caller.address(), sealedHash).part(part.value()), request);
  }

  @Get(value = "/records/{id}/parts/{part}", headRoute = false)
  @Allow(Role.PARTY)
  HttpResponse<?> deliveredPart(
      Caller caller, @PathVariable RecordId id, @PathVariable PartNumber part, FileRequest request)
      throws IOException {
    return answers.file(downloads.delivered(caller.address(), id).part(part.value()), request);
  }
}
