package org.attestream.http.internal.binding;

import io.micronaut.core.convert.MutableConversionService;
import io.micronaut.core.convert.TypeConverterRegistrar;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;
import org.attestream.api.Headers;
import org.attestream.api.Page;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * Converts path variables and query values. A bad one throws {@link Malformed}, whose message is
 * the answer.
 */
@Singleton
public final class Parameters implements TypeConverterRegistrar {
  /** The name that a caller gives its upload. */
  public record FileName(String value) {}

  /** The highest chance of a false accusation that a trace may have. */
  public record Bound(double value) {}

  /** The consumer to list; null for all. A party always gets itself. */
  public record ConsumerFilter(@Nullable Address address) {}

  /** The newest protocol version that the caller understands. */
  public record ClientVersion(int value) {
    static ClientVersion parse(@Nullable String header) {
      if (header != null && !header.matches("[1-9][0-9]{0,3}")) {
        throw new Malformed(
            Headers.VERSION + " must be a whole number such as 2, not " + Malformed.quote(header));
      }
      return new ClientVersion(header == null ? 1 : Integer.parseInt(header));
    }

    /** The page as it is, or with each item in the words of version 1. */
    public <T> Page<T> adapt(Page<T> page, UnaryOperator<T> toVersionOne) {
      return value > 1
          ? page
          : new Page<>(page.items().stream().map(toVersionOne).toList(), page.next());
    }
  }

  /**
   * The headers of a request for a sealed file; {@code direct} if the client follows a redirect.
   */
  public record FileRequest(@Nullable String range, @Nullable String ifRange, boolean direct) {}

  /** A part of a folder, from 0. */
  public record PartNumber(long value) {
    private static PartNumber parse(String text) {
      if (!text.matches("[0-9]{1,9}")) {
        throw new Malformed(Malformed.quote(text) + " is not the number of a part");
      }
      return new PartNumber(Long.parseLong(text));
    }
  }

  /** A query value that is {@code true} or {@code false}. */
  public record Flag(boolean value) {
    private static Flag parse(String text) {
      if (!text.equals("true") && !text.equals("false")) {
        throw new Malformed("expected true or false, not " + Malformed.quote(text));
      }
      return new Flag(text.equals("true"));
    }
  }

  @Override
  public void register(MutableConversionService service) {
    service.addConverter(String.class, Address.class, Address::parse);
    service.addConverter(String.class, Hash.class, Hash::parse);
    service.addConverter(String.class, RecordId.class, RecordId::parse);
    service.addConverter(String.class, FeedName.class, FeedName::new);
    service.addConverter(
        String.class, FileName.class, name -> new FileName(Preparation.checkName(name)));
    service.addConverter(String.class, PartNumber.class, PartNumber::parse);
    service.addConverter(String.class, Flag.class, Flag::parse);
    service.addConverter(String.class, Bound.class, Parameters::bound);
  }

  private static Bound bound(String text) {
    try {
      return new Bound(Double.parseDouble(text));
    } catch (NumberFormatException e) {
      throw new Malformed("bound must be a number such as 1e-6, not " + Malformed.quote(text));
    }
  }
}
