package org.attestream.http.internal.binding;

import io.micronaut.context.event.BeanCreatedEvent;
import io.micronaut.context.event.BeanCreatedEventListener;
import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.convert.ConversionService;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.bind.RequestBinderRegistry;
import io.micronaut.http.bind.binders.AnnotatedRequestArgumentBinder;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.attestream.access.Caller;
import org.attestream.api.BillingPeriod;
import org.attestream.api.Headers;
import org.attestream.api.Overview;
import org.attestream.http.Limits;
import org.attestream.http.internal.admission.AccessFilter;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.http.internal.admission.Upload;
import org.attestream.ledger.AddressRange;
import org.attestream.ledger.Overviews;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * Binds the parameters that take more than one value of a request. They are bound after the access
 * filter and in the order of their declaration, which decides the error that a request with several
 * gets.
 */
@Singleton
final class Binders implements BeanCreatedEventListener<RequestBinderRegistry> {
  private final Limits limits;
  private final ConversionService conversions;

  Binders(Limits limits, ConversionService conversions) {
    this.limits = limits;
    this.conversions = conversions;
  }

  @Override
  public RequestBinderRegistry onCreated(BeanCreatedEvent<RequestBinderRegistry> event) {
    RequestBinderRegistry registry = event.getBean();
    List.of(
            new ByType<>(Caller.class, Binders::caller),
            new ByType<>(Connection.class, Connection::new),
            new ByType<>(JsonBody.class, request -> new JsonBody(request, limits)),
            new ByType<>(Upload.class, request -> Upload.of(request, limits)),
            new ByType<>(
                Parameters.ClientVersion.class,
                request ->
                    Parameters.ClientVersion.parse(request.getHeaders().get(Headers.VERSION))),
            new ByType<>(Parameters.FileRequest.class, Binders::fileRequest),
            new ByType<>(Paging.class, this::paging),
            new ByType<>(Parameters.ConsumerFilter.class, Binders::consumer),
            new ByType<>(BillingPeriod.class, Binders::period),
            new ByType<>(Records.Filter.class, Binders::recordFilter),
            new ByType<>(Overviews.Filter.class, Binders::overviewFilter))
        .forEach(binder -> registry.addArgumentBinder(binder));
    registry.addArgumentBinder(new FirstQueryValue<>(conversions));
    return registry;
  }

  private static Caller caller(HttpRequest<?> request) {
    return request.getAttribute(AccessFilter.CALLER, Caller.class).orElseThrow();
  }

  private static Parameters.FileRequest fileRequest(HttpRequest<?> request) {
    return new Parameters.FileRequest(
        request.getHeaders().get("Range"),
        request.getHeaders().get("If-Range"),
        "true".equals(request.getHeaders().get(Headers.DIRECT)));
  }

  private Paging paging(HttpRequest<?> request) {
    String limit = query(request, "limit", text -> text);
    // Clients do not know of a lowered limit, so they get shorter pages rather than an error.
    int most = Math.max(limits.pageSize(), Limits.DEFAULT.pageSize());
    if (limit != null && (!limit.matches("[1-9][0-9]{0,8}") || Integer.parseInt(limit) > most)) {
      throw new Malformed("limit must be a whole number from 1 to " + most);
    }
    int asked = limit == null ? Paging.DEFAULT_LIMIT : Integer.parseInt(limit);
    return new Paging(query(request, "after", text -> text), Math.min(asked, limits.pageSize()));
  }

  private static Parameters.ConsumerFilter consumer(HttpRequest<?> request) {
    Address asked = query(request, "consumer", Address::parse);
    Caller caller = caller(request);
    if (caller.party() != null && asked != null) {
      caller.requireSelf(asked, "consumer");
    }
    return new Parameters.ConsumerFilter(caller.party() == null ? asked : caller.party());
  }

  private static BillingPeriod period(HttpRequest<?> request) {
    return new BillingPeriod(
        query(request, "from", BillingPeriod::time), query(request, "to", BillingPeriod::time));
  }

  /** The hash may lack its 0x, as {@code sha256sum} prints it. */
  private static Records.Filter recordFilter(HttpRequest<?> request) {
    return new Records.Filter(
        query(request, "hash", text -> Hash.parse(text.startsWith("0x") ? text : "0x" + text)),
        query(request, "kind", Kind::parse),
        query(request, "feed", FeedName::new));
  }

  private static Overviews.Filter overviewFilter(HttpRequest<?> request) {
    return new Overviews.Filter(
        query(request, "feed", FeedName::new),
        query(request, "consumer", AddressRange::startingWith),
        query(request, "standing", Overview.Standing::parse),
        query(request, "through", RecordId::parse));
  }

  private static <T> @Nullable T query(
      HttpRequest<?> request, String name, Function<String, T> parser) {
    String value = request.getParameters().get(name);
    return value == null || value.isEmpty() ? null : parser.apply(value);
  }

  private record ByType<T>(Class<T> type, Function<HttpRequest<?>, T> reader)
      implements TypedRequestArgumentBinder<T> {
    @Override
    public Argument<T> argumentType() {
      return Argument.of(type);
    }

    @Override
    public BindingResult<T> bind(ArgumentConversionContext<T> context, HttpRequest<?> request) {
      Optional<T> value = Optional.of(reader.apply(request));
      return () -> value;
    }
  }

  /** Replaces Micronaut's binder: in this API an empty value is absent, and a repeat is ignored. */
  private record FirstQueryValue<T>(ConversionService conversions)
      implements AnnotatedRequestArgumentBinder<QueryValue, T> {
    @Override
    public Class<QueryValue> getAnnotationType() {
      return QueryValue.class;
    }

    @Override
    public BindingResult<T> bind(ArgumentConversionContext<T> context, HttpRequest<?> request) {
      String name =
          context
              .getAnnotationMetadata()
              .stringValue(QueryValue.class)
              .orElse(context.getArgument().getName());
      Optional<T> value =
          Optional.ofNullable(query(request, name, text -> text))
              .flatMap(text -> conversions.convert(text, context));
      return () -> value;
    }
  }
}
