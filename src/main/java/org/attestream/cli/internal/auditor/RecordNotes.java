package org.attestream.cli.internal.auditor;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.attestream.api.RecordSummary;
import org.attestream.cli.internal.shared.Results;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.client.ReaderClient;
import org.attestream.client.Refused;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;

/** Says in words what a table of records cannot: what a skip or a withdrawal did. */
final class RecordNotes {
  private RecordNotes() {}

  /**
   * Describes the listed records of version 2's own kinds, and the listed datasets' withdrawals.
   */
  static void print(Terminal terminal, ReaderClient reader, List<RecordSummary> listed) {
    Set<RecordId> described = new TreeSet<>();
    Set<RecordId> datasets = new HashSet<>();
    for (RecordSummary record : listed) {
      if (record.kind().version() > 1) {
        described.add(record.id());
      } else if (record.kind() == Kind.PREPARATION) {
        datasets.add(record.id());
      } else if (record.kind() == Kind.DELIVERY && record.link() != null) {
        datasets.add(record.link());
      }
    }
    if (!datasets.isEmpty()) {
      withdrawals(reader).stream()
          .filter(withdrawal -> datasets.contains(withdrawal.link()))
          .forEach(withdrawal -> described.add(withdrawal.id()));
    }
    described.forEach(id -> terminal.line(Wording.record(reader.receipt(id))));
  }

  private static List<RecordSummary> withdrawals(ReaderClient reader) {
    try {
      return Results.all(reader.records(null, Kind.WITHDRAWAL, null));
    } catch (Refused e) {
      // A server that knows version 1 alone does not know the kind, and so has none.
      if (e.is(Code.MALFORMED)) {
        return List.of();
      }
      throw e;
    }
  }
}
