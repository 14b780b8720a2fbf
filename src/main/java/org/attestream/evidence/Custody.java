package org.attestream.evidence;

import java.util.List;
import org.attestream.rules.Succession;

/** What a consumer's moves mean for who could have held its copies. */
public final class Custody {
  private Custody() {}

  /** A warning for each move that the old key did not sign. */
  public static List<String> caveats(List<Succession> moves) {
    return moves.stream()
        .filter(move -> !move.cosigned())
        .map(
            move ->
                move.caveat()
                    + " From then on the new key could download the old key's copies too, so a"
                    + " leak of one may come from either holder.")
        .toList();
  }
}
