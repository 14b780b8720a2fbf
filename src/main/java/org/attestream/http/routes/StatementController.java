package org.attestream.http.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.server.types.files.StreamedFile;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Enumeration;
import java.util.function.Function;
import org.attestream.access.Role;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.api.Page;
import org.attestream.billing.StatementCsv;
import org.attestream.billing.Statements;
import org.attestream.http.Allow;
import org.attestream.http.internal.Answers;
import org.attestream.http.internal.admission.Api;
import org.attestream.http.internal.binding.Parameters.ClientVersion;
import org.attestream.http.internal.binding.Parameters.ConsumerFilter;
import org.attestream.ledger.Paging;
import org.jspecify.annotations.Nullable;

/** What consumers owe. */
@Api
@Controller("/v1")
final class StatementController {
  private final Statements statements;

  StatementController(Statements statements) {
    this.statements = statements;
  }

  @Get("/statements")
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<byte[]> list(
      ConsumerFilter consumer, BillingPeriod period, Paging paging, ClientVersion client) {
    return Answers.json(
        client.adapt(
            statements.page(consumer.address(), period, paging), BillingStatement::inVersionOne));
  }

  /** Each page is computed when the client has taken the one before. */
  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  @Get(value = "/statements.csv", headRoute = false)
  @Allow({Role.PROVIDER, Role.AUDITOR, Role.PARTY})
  HttpResponse<StreamedFile> csv(ConsumerFilter consumer, BillingPeriod period) {
    Function<@Nullable String, Page<BillingStatement>> load =
        after ->
            statements.page(consumer.address(), period, new Paging(after, Paging.DEFAULT_LIMIT));
    Enumeration<InputStream> parts =
        new Enumeration<>() {
          private @Nullable Page<BillingStatement> last;

          @Override
          public boolean hasMoreElements() {
            return last == null || last.next() != null;
          }

          @Override
          public InputStream nextElement() {
            StringBuilder text =
                new StringBuilder(last == null ? StatementCsv.HEADER + "\r\n" : "");
            Page<BillingStatement> page = load.apply(last == null ? null : last.next());
            last = page;
            page.items()
                .forEach(
                    statement ->
                        StatementCsv.rows(statement)
                            .forEach(row -> text.append(row).append("\r\n")));
            return new ByteArrayInputStream(text.toString().getBytes(UTF_8));
          }
        };

    return HttpResponse.ok(
            new StreamedFile(new SequenceInputStream(parts), MediaType.TEXT_CSV_TYPE)
                .attach("statements.csv"))
        .contentType(MediaType.TEXT_CSV_TYPE)
        .header("Cache-Control", "no-store");
  }
}
