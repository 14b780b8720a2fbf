package org.attestream.http.internal.binding;

import java.io.IOException;
import java.util.function.Function;
import org.attestream.http.internal.admission.JsonBody;
import org.attestream.record.Fields;
import org.attestream.record.Signature;

/** A request's statement, with a signature that is not checked yet. */
public record Signed<T>(T statement, Signature signature) {
  public static <T> Signed<T> read(JsonBody body, Function<Fields, T> statement)
      throws IOException {
    return body.read(
        fields -> new Signed<>(fields.object("statement", statement), signature(fields)));
  }

  public static Signature signature(Fields fields) {
    return fields.text("signature", Signature::parse);
  }
}
