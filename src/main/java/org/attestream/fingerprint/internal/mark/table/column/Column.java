package org.attestream.fingerprint.internal.mark.table.column;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.RecordWriter;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** One marked column, and the arithmetic of its mark, which no file format changes. */
public final class Column {
  /** A copy's last digit is worth at most this share of sigma, so rounding costs no evidence. */
  private static final BigDecimal STEP_IN_SIGMAS = new BigDecimal("0.05");

  private static final BigDecimal MIN_SIGMA = new BigDecimal("1e-15");
  private static final BigDecimal MAX_SIGMA = new BigDecimal("1e12");
  private static final int MAX_NAME_LENGTH = 200;

  /** A type whose values lie further apart than this, in sigmas, would round the mark away. */
  private static final double MAX_TYPE_STEP = 0.25;

  /** A double holds every number of 15 digits. */
  private static final double DIGITS_LIMIT = 1e15;

  private final String name;
  private final BigDecimal exactSigma;
  private final @Nullable BigDecimal exactMin;
  private final @Nullable BigDecimal exactMax;
  private final double sigma;
  private final double min;
  private final double max;
  private final int leastDecimals;

  private Column(
      String name, BigDecimal sigma, @Nullable BigDecimal min, @Nullable BigDecimal max) {
    this.name = name;
    this.exactSigma = sigma;
    this.exactMin = min;
    this.exactMax = max;
    this.sigma = Double.parseDouble(sigma.toString());
    this.min = min == null ? Double.NEGATIVE_INFINITY : Double.parseDouble(min.toString());
    this.max = max == null ? Double.POSITIVE_INFINITY : Double.parseDouble(max.toString());
    BigDecimal step = sigma.multiply(STEP_IN_SIGMAS);
    this.leastDecimals = Math.max(0, step.scale() - step.precision() + 1);
  }

  public static Column read(Fields fields) {
    String name = fields.text("name").strip();
    if (name.isEmpty()
        || name.length() > MAX_NAME_LENGTH
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new Malformed(
          "a column's name needs 1 to " + MAX_NAME_LENGTH + " printable characters");
    }
    BigDecimal sigma = decimal(fields, "sigma");
    BigDecimal min = fields.has("min") ? decimal(fields, "min") : null;
    BigDecimal max = fields.has("max") ? decimal(fields, "max") : null;
    if (sigma.compareTo(MIN_SIGMA) < 0 || sigma.compareTo(MAX_SIGMA) > 0) {
      throw new Malformed("the sigma of " + Malformed.quote(name) + " must be from 1e-15 to 1e12");
    }
    if (min != null && max != null && max.subtract(min).compareTo(sigma) <= 0) {
      throw new Malformed(
          "the max of %s must exceed its min by more than sigma; widen the range or lower sigma"
              .formatted(Malformed.quote(name)));
    }
    return new Column(name, sigma, min, max);
  }

  private static BigDecimal decimal(Fields fields, String name) {
    if (fields.node(name).isIntegralNumber()) {
      return fields.node(name).decimalValue().stripTrailingZeros();
    }
    return fields.text(
        name,
        text -> {
          if (!text.matches("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][+-]?[012]?\\d)?")) {
            throw new Malformed(Malformed.quote(text) + " is not a number such as 0.0005");
          }
          BigDecimal value = new BigDecimal(text).stripTrailingZeros();
          if (value.toPlainString().length() > 30) {
            throw new Malformed(Malformed.quote(text) + " has too many digits; round it");
          }
          return value;
        });
  }

  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("name", name).put("sigma", sigmaText());
    if (exactMin != null) {
      json.put("min", exactMin.toPlainString());
    }
    if (exactMax != null) {
      json.put("max", exactMax.toPlainString());
    }
    return json;
  }

  public String name() {
    return name;
  }

  public double sigma() {
    return sigma;
  }

  public String sigmaText() {
    return exactSigma.toPlainString();
  }

  public GaussianPattern pattern(MarkKey key) {
    return new GaussianPattern(key, "table/v1/" + FieldName.fold(name));
  }

  /**
   * Where a value lies in the pattern. It depends on the value alone, not on its row, spelling or
   * dataset, so that no repeat of it brings fresh noise to average with.
   */
  public static long site(double value) {
    return Double.doubleToLongBits(value + 0.0);
  }

  /** Whether a master's value gets a mark: it is in range, and not so large as to swallow it. */
  public boolean carries(double value) {
    return min <= value && value <= max && fits(value, leastDecimals);
  }

  /** How many decimals to write for a value that the master gives with {@code written}. */
  public int decimals(double value, int written) {
    int decimals = Math.max(leastDecimals, Math.min(written, Decimal.MAX_POWER));
    while (decimals > leastDecimals && !fits(value, decimals)) {
      decimals--;
    }
    return decimals;
  }

  private boolean fits(double value, int decimals) {
    return (Math.abs(value) + 9 * sigma) * Decimal.powerOfTen(decimals) < DIGITS_LIMIT;
  }

  /** The marked value, in units of its last decimal. */
  public long marked(double value, GaussianPattern pattern, int decimals) {
    double scale = Decimal.powerOfTen(decimals);
    double moved = value + sigma * pattern.at(site(value));
    long units = Math.round(Math.max(min, Math.min(max, moved)) * scale);
    if (units / scale > max) {
      return units - 1;
    }
    return units / scale < min ? units + 1 : units;
  }

  /** The edit that marks a cell of JSON or Parquet in its own type. Its spelling does not count. */
  public RecordWriter.Edit edit(MarkKey key) {
    GaussianPattern pattern = pattern(key);
    return (stored, value) ->
        carries(value) ? Optional.of(markedAs(stored, value, pattern)) : Optional.empty();
  }

  private Object markedAs(Object stored, double value, GaussianPattern pattern) {
    int decimals = decimals(value, Decimal.fewestDecimals(value));
    if (stored instanceof String text) {
      String digits =
          BigDecimal.valueOf(marked(value, pattern, decimals), decimals).toPlainString();
      return text.replace(text.strip(), text.contains(",") ? digits.replace('.', ',') : digits);
    }
    if (stored instanceof BigDecimal fixed) {
      int held = Math.min(decimals, fixed.scale());
      return BigDecimal.valueOf(marked(value, pattern, held), held);
    }
    double marked = marked(value, pattern, decimals) / Decimal.powerOfTen(decimals);
    if (stored instanceof Float) {
      return (float) marked;
    }
    return marked;
  }

  /** Refuses a cell of this column that cannot hold the mark, or can be read in two ways. */
  void check(Records records, int cell) {
    Optional<String> type = records.otherType(cell);
    if (type.isPresent()) {
      throw records.unusable(
          "column %s holds %s values, which cannot be marked; choose a column of numbers"
              .formatted(this, type.get()));
    }
    String text = records.spelling(cell);
    if (text.contains(",")) {
      Decimal number = new Decimal();
      if (number.parse(text) && number.mayBeGrouped()) {
        throw records.unusable(
            "row %s: %s in column %s may have a decimal mark or a thousands separator; write it with a decimal point and no thousands separators"
                .formatted(records.row(), Malformed.quote(text), this));
      }
    }
    double step = records.step(cell);
    if (step > MAX_TYPE_STEP * sigma && carries(records.number(cell))) {
      throw records.unusable(
          "row %s: the type of column %s holds %s only in steps of %s, too coarse for a sigma of %s; store it as a double, or use a sigma of four steps or more"
              .formatted(records.row(), this, records.text(cell), (float) step, sigmaText()));
    }
  }

  public static List<String> names(List<Column> columns) {
    return columns.stream().map(Column::name).toList();
  }

  @Override
  public String toString() {
    return Malformed.quote(name);
  }
}
