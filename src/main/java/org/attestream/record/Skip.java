package org.attestream.record;

import java.util.List;
import java.util.Map;

/** A consumer passes over its next dataset. It costs nothing, and forgives nothing. */
public record Skip(Decline statement, Signature consumerSignature) implements Endorsed {
  @Override
  public Kind kind() {
    return Kind.SKIP;
  }

  @Override
  public List<Address> signers() {
    return List.of(statement.consumer());
  }

  @Override
  public Map<String, Signature> signatures() {
    return Map.of("consumer", consumerSignature);
  }

  @Override
  public List<Endorsement> endorsements(Domain domain) {
    return List.of(
        new Endorsement(
            "consumer", statement.consumer(), consumerSignature, statement.digest(domain)));
  }
}
