package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Retires a party's key, and gives its streams, debts, deliveries and derivatives to a new one.
 *
 * @param formerSignature null if the old key did not sign. Then only the provider says that the two
 *     keys are one party's, and nothing that the new key does is evidence against the old one's
 *     holder.
 */
public record Move(
    Handover statement, Signature successorSignature, @Nullable Signature formerSignature)
    implements Body {
  /** Reads {@code {statement, signatures}}, in which a move travels before it is in the log. */
  public static Move read(Fields request) {
    Handover statement = request.object("statement", Handover::read);
    return request.object("signatures", signatures -> read(statement, signatures));
  }

  static Move read(Handover statement, Fields signatures) {
    return new Move(
        statement,
        signatures.text("successor", Signature::parse),
        signatures.has("former") ? signatures.text("former", Signature::parse) : null);
  }

  /** What {@link #read(Fields)} reads. */
  public ObjectNode toRequest() {
    ObjectNode request = Json.object();
    request.set("statement", statement.toJson());
    ObjectNode roles = request.putObject("signatures");
    signatures().forEach((role, signature) -> roles.put(role, signature.toString()));
    return request;
  }

  /** Whether the old key signed too. */
  public boolean cosigned() {
    return formerSignature != null;
  }

  /** The parties that signed the statement. Its nonce counts against each. */
  public List<Address> signers() {
    return cosigned()
        ? List.of(statement.successor(), statement.former())
        : List.of(statement.successor());
  }

  @Override
  public Kind kind() {
    return Kind.MOVE;
  }

  @Override
  public ObjectNode toJson() {
    return statement.toJson();
  }

  @Override
  public Map<String, Signature> signatures() {
    return formerSignature == null
        ? Map.of("successor", successorSignature)
        : Map.of("successor", successorSignature, "former", formerSignature);
  }

  @Override
  public List<Endorsement> endorsements(Domain domain) {
    Hash digest = statement.digest(domain);
    Endorsement successor =
        new Endorsement("successor", statement.successor(), successorSignature, digest);
    return formerSignature == null
        ? List.of(successor)
        : List.of(
            successor, new Endorsement("former", statement.former(), formerSignature, digest));
  }

  @Override
  public boolean repeats(Body earlier) {
    return earlier instanceof Move other && statement.equals(other.statement);
  }
}
