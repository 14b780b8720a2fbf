package org.attestream.http;

import io.micronaut.context.ApplicationContext;
import io.micronaut.web.router.Router;
import java.util.Comparator;
import java.util.List;
import org.attestream.access.Role;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;

/** A route that Micronaut's router has, with the roles that its annotation allows. */
record Route(String method, String template, List<Role> allowed) {
  private static List<Route> all;

  static synchronized List<Route> all() {
    if (all == null) {
      try (ApplicationContext context =
          ApplicationContext.builder()
              .banner(false)
              .deduceEnvironment(false)
              .singletons(Limits.DEFAULT, Capacity.DEFAULT)
              .start()) {
        all =
            context
                .getBean(Router.class)
                .uriRoutes()
                .map(
                    route ->
                        new Route(
                            route.getHttpMethodName(),
                            route.getUriMatchTemplate().toString().replace("{+", "{"),
                            List.of(
                                route.getAnnotationMetadata().enumValues(Allow.class, Role.class))))
                .distinct()
                .sorted(Comparator.comparing(Route::toString))
                .toList();
      }
    }
    return all;
  }

  /** A well-formed path. */
  String path(FeedName feed, Address consumer, String record) {
    String hash = Hash.sha256(new byte[0]).toString();
    return template
        .replace("{feed}", feed.toString())
        .replace("{consumer}", consumer.toString())
        .replace("{sealedHash}", hash)
        .replace("{hash}", hash)
        .replace("{path}", "0/000.p/1")
        .replace(
            "{id}",
            template.contains("transfers") ? hash : template.contains("tokens") ? "987654" : record)
        .replaceAll("\\{\\w+}", "1");
  }
}
