package org.attestream.ledger;

import java.util.HashMap;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** The optional conditions of a query. Leaving out an unused one lets PostgreSQL pick the index. */
final class Where {
  private final StringBuilder conditions = new StringBuilder();
  private final Map<String, Object> values = new HashMap<>();

  /** Adds the condition, which names its value {@code :name}, unless the value is null. */
  Where and(String condition, String name, @Nullable Object value) {
    return value == null ? this : and(condition, Map.of(name, value));
  }

  Where and(String condition, Map<String, Object> named) {
    conditions.append(" AND ").append(condition);
    values.putAll(named);
    return this;
  }

  /** The query, with the conditions in the place of each {@code <and>}. */
  Query query(Handle sql, String template) {
    return sql.createQuery(template.replace("<and>", conditions)).bindMap(values);
  }
}
