package org.attestream.http;

import java.io.IOException;
import java.util.function.Function;
import org.attestream.record.Fields;
import org.attestream.record.Signature;

/** A request's statement, with a signature that is not checked yet. */
record Signed<T>(T statement, Signature signature) {
  static <T> Signed<T> read(Call call, Function<Fields, T> statement) throws IOException {
    return call.json(
        fields -> new Signed<>(fields.object("statement", statement), signature(fields)));
  }

  static Signature signature(Fields fields) {
    return fields.text("signature", Signature::parse);
  }
}
