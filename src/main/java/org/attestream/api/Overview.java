package org.attestream.api;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.Owed;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/**
 * Who is using the provider's data.
 *
 * @param time the server's clock, at which every state here was judged
 * @param deadlines the open streams whose reports are due soonest
 * @param stopped suspended and overdue streams, the suspended first
 * @param grids one page of streams, feed by feed
 * @param next what to send as {@code after} for the following page; null at the end
 */
public record Overview(
    long time,
    StreamCounts counts,
    List<StreamStanding> deadlines,
    List<StreamStanding> stopped,
    List<Grid> grids,
    @Nullable String next,
    AnchorStatus anchoring) {

  /** In version 1's words, an ended stream is closed, and a withdrawn delivery is excused. */
  public Overview inVersionOne() {
    return new Overview(
        time,
        counts.inVersionOne(),
        deadlines,
        stopped,
        grids.stream().map(Grid::inVersionOne).toList(),
        next,
        anchoring);
  }

  /** What the gate makes of a stream. */
  public enum Standing {
    /** It owes no report. */
    CLEAR,
    /** It owes a report, and the window is still open. */
    WAITING,
    /** The window is over, so its next request suspends it. */
    OVERDUE,
    SUSPENDED,
    CLOSED,
    /** The end date of its terms has come. */
    ENDED;

    public static Standing of(StreamState stream, long time) {
      Code refusal = Gate.refusal(stream, time).map(Refusal::code).orElse(null);
      if (refusal == null) {
        return stream.owed() == null ? CLEAR : WAITING;
      }
      return switch (refusal) {
        case STREAM_CLOSED -> CLOSED;
        case STREAM_SUSPENDED -> SUSPENDED;
        case STREAM_ENDED -> ENDED;
        case WINDOW_MISSED -> OVERDUE;
        case REPORT_OWED -> WAITING;
        default -> throw new IllegalStateException("the gate does not refuse with " + refusal);
      };
    }

    public static Standing parse(String text) {
      return Stream.of(values())
          .filter(standing -> standing.toString().equals(text))
          .findFirst()
          .orElseThrow(
              () ->
                  new Malformed(
                      "standing must be one of "
                          + List.of(values())
                          + ", not "
                          + Malformed.quote(text)));
    }

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** How many streams have each standing. */
  public record StreamCounts(
      long clear, long waiting, long overdue, long suspended, long closed, long ended) {
    /** With no stream ended. */
    public StreamCounts(long clear, long waiting, long overdue, long suspended, long closed) {
      this(clear, waiting, overdue, suspended, closed, 0);
    }

    private StreamCounts inVersionOne() {
      return new StreamCounts(clear, waiting, overdue, suspended, closed + ended);
    }
  }

  /**
   * One stream.
   *
   * @param changed the record that gave it its status
   * @param cursor it has yet to fetch the datasets with ids above this
   */
  public record StreamStanding(
      FeedName feed,
      Address consumer,
      Standing standing,
      RecordId changed,
      RecordId cursor,
      @Nullable Owed owed) {
    public static StreamStanding of(StreamState stream, long time) {
      return new StreamStanding(
          stream.key().feed(),
          stream.key().consumer(),
          Standing.of(stream, time),
          stream.changed(),
          stream.cursor(),
          stream.owed());
    }

    private StreamStanding inVersionOne() {
      return standing == Standing.ENDED
          ? new StreamStanding(feed, consumer, Standing.CLOSED, changed, cursor, owed)
          : this;
    }
  }

  /**
   * A feed's consumers by its datasets.
   *
   * @param datasets oldest first
   * @param older the dataset before these, to send as {@code through}
   */
  public record Grid(
      FeedName feed, List<GridColumn> datasets, @Nullable RecordId older, List<GridRow> rows) {
    private Grid inVersionOne() {
      return new Grid(feed, datasets, older, rows.stream().map(GridRow::inVersionOne).toList());
    }
  }

  /**
   * A dataset.
   *
   * @param withdrawal the entry that withdrew it
   */
  public record GridColumn(RecordId id, String name, long time, @Nullable RecordId withdrawal) {
    /** One that is not withdrawn. */
    public GridColumn(RecordId id, String name, long time) {
      this(id, name, time, null);
    }
  }

  /**
   * A stream, with a cell for each of the grid's datasets that it received, under this address or
   * an earlier one.
   *
   * @param skips oldest first; a skipped dataset may have been offered again since
   * @param movedTo the address that took over from this one, and whose row has the cells and skips
   */
  public record GridRow(
      StreamStanding stream,
      List<GridCell> cells,
      List<GridSkip> skips,
      @Nullable Address movedTo) {
    public GridRow {
      // A server that knows version 1 alone sends none.
      skips = Objects.requireNonNullElse(skips, List.of());
    }

    /** That of a consumer that has neither skipped nor moved away. */
    public GridRow(StreamStanding stream, List<GridCell> cells) {
      this(stream, cells, List.of(), null);
    }

    private GridRow inVersionOne() {
      return new GridRow(
          stream.inVersionOne(),
          cells.stream().map(GridCell::inVersionOne).toList(),
          skips,
          movedTo);
    }
  }

  /** The entry in which a consumer passed over a dataset. */
  public record GridSkip(RecordId dataset, RecordId skip) {}

  /**
   * A delivery.
   *
   * @param excused it has no timely report, but the gate no longer asks for one: the provider
   *     forgave it or withdrew its dataset, or a timely report of a later delivery covers it
   */
  public record GridCell(
      RecordId dataset, RecordId delivery, long deadline, Usage.Status status, boolean excused) {
    private GridCell inVersionOne() {
      return status == Usage.Status.WITHDRAWN
          ? new GridCell(dataset, delivery, deadline, Usage.Status.WAITING, excused)
          : this;
    }
  }

  /**
   * How far the log is anchored, and at what cost.
   *
   * @param size the entries in the log
   * @param problem why this server's last attempt failed
   * @param recentGas what the last few mined anchors used
   * @param recentRecords the entries that those were the first to cover
   */
  public record AnchorStatus(
      long size,
      long unanchored,
      @Nullable AnchorSummary latest,
      @Nullable String problem,
      int recentAnchors,
      long recentGas,
      long recentRecords) {}
}
