package org.attestream.ledger;

import java.util.HashMap;
import java.util.Map;
import org.attestream.ledger.internal.StoredState;
import org.attestream.record.Address;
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

  /**
   * Adds the condition for a party under all its addresses, unless that is null. The condition
   * compares with {@code :party}, which stays one value for a party that never moved, so that an
   * index still gives its rows in order.
   */
  Where andParty(Handle sql, String condition, @Nullable Address party) {
    if (party == null) {
      return this;
    }
    boolean moved = new StoredState(sql).moveTo(party).isPresent();
    return and(
        moved ? condition.replace(":party", "ANY (addresses_of(:party))") : condition,
        "party",
        party);
  }

  /** The query, with the conditions in the place of each {@code <and>}. */
  Query query(Handle sql, String template) {
    return sql.createQuery(template.replace("<and>", conditions)).bindMap(values);
  }
}
