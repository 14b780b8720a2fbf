package org.attestream.record;

import java.util.List;
import java.util.Map;

/** TR3: a consumer reports what it built. */
public record Derivative(Report statement, Signature creatorSignature) implements Endorsed {
  @Override
  public Kind kind() {
    return Kind.DERIVATIVE;
  }

  @Override
  public List<Address> signers() {
    return List.of(statement.creator());
  }

  @Override
  public Map<String, Signature> signatures() {
    return Map.of("creator", creatorSignature);
  }

  @Override
  public List<Endorsement> endorsements(Domain domain) {
    return List.of(
        new Endorsement(
            "creator", statement.creator(), creatorSignature, statement.digest(domain)));
  }

  @Override
  public boolean repeats(Body earlier) {
    return earlier instanceof Derivative other && statement.repeats(other.statement);
  }
}
