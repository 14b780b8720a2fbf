package org.attestream.record;

import java.util.List;
import java.util.Map;

/** TR4: a creator passes a derivative to a recipient. */
public record Distribution(
    Transfer statement, Signature creatorSignature, Signature recipientSignature)
    implements Endorsed {
  @Override
  public Kind kind() {
    return Kind.DISTRIBUTION;
  }

  @Override
  public List<Address> signers() {
    return List.of(statement.creator(), statement.recipient());
  }

  @Override
  public Map<String, Signature> signatures() {
    return Map.of("creator", creatorSignature, "recipient", recipientSignature);
  }

  @Override
  public List<Endorsement> endorsements(Domain domain) {
    Hash digest = statement.digest(domain);
    return List.of(
        new Endorsement("creator", statement.creator(), creatorSignature, digest),
        new Endorsement("recipient", statement.recipient(), recipientSignature, digest));
  }
}
