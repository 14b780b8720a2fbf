package org.attestream.ledger;

import java.util.Locale;
import org.attestream.record.Address;
import org.attestream.record.Malformed;

/** All addresses that begin with the same digits. Both ends belong to it. */
public record AddressRange(Address first, Address last) {
  private static final int DIGITS = 40;

  public static AddressRange startingWith(String prefix) {
    String digits = prefix.toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
    if (!digits.matches("[0-9a-f]{0," + DIGITS + "}")) {
      throw new Malformed(
          "consumer must be an address or its first hex digits, such as 0x3fa9, not "
              + Malformed.quote(prefix));
    }
    int rest = DIGITS - digits.length();
    return new AddressRange(
        Address.parse("0x" + digits + "0".repeat(rest)),
        Address.parse("0x" + digits + "f".repeat(rest)));
  }
}
