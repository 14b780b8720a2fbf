package org.attestream.evaluation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A CSV file as a leaker edits it. Cells keep their quotes, and none holds a line break. */
record Sheet(List<String> header, List<List<String>> rows) {
  /** Splits rows only when they are read, so that many copies fit in a small heap. */
  static Sheet parse(byte[] csv) {
    List<String> lines = new String(csv, UTF_8).lines().toList();
    return new Sheet(split(lines.get(0)), new Lines(lines.subList(1, lines.size())));
  }

  private static final class Lines extends AbstractList<List<String>> {
    private final List<String> lines;

    Lines(List<String> lines) {
      this.lines = lines;
    }

    @Override
    public List<String> get(int row) {
      return split(lines.get(row));
    }

    @Override
    public int size() {
      return lines.size();
    }
  }

  private static List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int from = 0;
    for (int at = 0; at <= line.length(); at++) {
      if (at == line.length() || (line.charAt(at) == ',' && !quoted)) {
        cells.add(line.substring(from, at));
        from = at + 1;
      } else if (line.charAt(at) == '"') {
        quoted = !quoted;
      }
    }
    return cells;
  }

  /** Different rows, in random order. */
  Sheet sample(int count, Random random) {
    return pick(random.ints(0, rows.size()).distinct().limit(count).toArray());
  }

  Sheet pick(int[] positions) {
    return new Sheet(header, Arrays.stream(positions).mapToObj(rows::get).toList());
  }

  Sheet plus(Sheet other) {
    return new Sheet(header, Stream.concat(rows.stream(), other.rows.stream()).toList());
  }

  Sheet repeated(int times) {
    return new Sheet(
        header, Collections.nCopies(times, rows).stream().flatMap(List::stream).toList());
  }

  /** These columns alone, in this order. */
  Sheet select(List<String> names) {
    List<Integer> cells = names.stream().map(header::indexOf).toList();
    return new Sheet(
        names, rows.stream().map(row -> cells.stream().map(row::get).toList()).toList());
  }

  Sheet without(List<String> names) {
    return select(header.stream().filter(name -> !names.contains(name)).toList());
  }

  /** With the columns in reverse order, under names that say nothing. */
  Sheet disguised() {
    List<String> reversed = new ArrayList<>(header);
    Collections.reverse(reversed);
    List<String> names = IntStream.range(0, header.size()).mapToObj(i -> "c" + i).toList();
    return new Sheet(names, select(reversed).rows);
  }

  Sheet edit(List<String> names, UnaryOperator<String> change) {
    List<Integer> cells = names.stream().map(header::indexOf).toList();
    List<List<String>> edited = new ArrayList<>();
    for (List<String> row : rows) {
      List<String> copy = new ArrayList<>(row);
      cells.forEach(cell -> copy.set(cell, change.apply(row.get(cell))));
      edited.add(copy);
    }
    return new Sheet(header, edited);
  }

  Sheet alter(List<String> names, int decimals, DoubleUnaryOperator change) {
    return edit(names, cell -> text(change.applyAsDouble(Double.parseDouble(cell)), decimals));
  }

  /** The mean, in these columns, of sheets with the same rows. */
  static Sheet average(List<Sheet> sheets, List<String> names) {
    Sheet mean = sheets.get(0).edit(names, cell -> cell);
    for (String name : names) {
      int cell = mean.header.indexOf(name);
      for (int row = 0; row < mean.rows.size(); row++) {
        double sum = 0;
        for (Sheet sheet : sheets) {
          sum += Double.parseDouble(sheet.rows.get(row).get(cell));
        }
        mean.rows.get(row).set(cell, text(sum / sheets.size(), 6));
      }
    }
    return mean;
  }

  private static String text(double value, int decimals) {
    return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals).toPlainString();
  }

  byte[] toCsv() {
    return join(",", "\n").getBytes(UTF_8);
  }

  /** Semicolons, decimal commas, UTF-16, and numbers without their leading or trailing zeros. */
  byte[] toSpreadsheet() {
    Sheet resaved =
        edit(
            header,
            cell ->
                cell.matches("-?\\d+(\\.\\d+)?")
                    ? new BigDecimal(cell).stripTrailingZeros().toPlainString().replace('.', ',')
                    : cell);
    return ("\uFEFF" + resaved.join(";", "\r\n")).getBytes(StandardCharsets.UTF_16LE);
  }

  private String join(String separator, String lineEnd) {
    StringBuilder text = new StringBuilder(String.join(separator, header)).append(lineEnd);
    rows.forEach(row -> text.append(String.join(separator, row)).append(lineEnd));
    return text.toString();
  }
}
