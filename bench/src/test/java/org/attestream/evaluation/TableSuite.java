package org.attestream.evaluation;

import java.io.IOException;
import java.util.List;
import java.util.Random;

/** Leaks of real tables. docs/measurements/fingerprints.md has the results. */
final class TableSuite implements Suite {
  static final String SIGMA = "0.0005";
  static final String AIRPORTS = "tables/airports.csv";
  static final String HARBOUR = "tables/harbor-ais.csv";
  static final List<String> AIRPORT_MARKED = List.of("latitude", "longitude");
  static final List<String> HARBOUR_MARKED = List.of("LAT", "LON");

  private static final String WEATHER = "tables/seattle-weather-hourly-normals.csv";
  private static final Target ACCUSED = Target.accused(98);

  @Override
  public void run(Bench bench) throws IOException {
    airports(bench);
    harbour(bench);
    weather(bench);
    TableBound.run(bench);
    TableScale.run(bench);
  }

  private static void airports(Bench bench) throws IOException {
    TableFeed feed = new TableFeed(bench, bench.data(AIRPORTS), SIGMA, AIRPORT_MARKED);
    positions(new TableLeaks(bench, "airports", feed), feed, List.of("iata", "name"), ACCUSED);
    new TableLeaks(bench, "airports", feed).ofNobody(bench.data(HARBOUR));
  }

  private static void harbour(Bench bench) throws IOException {
    TableFeed feed = new TableFeed(bench, bench.data(HARBOUR), SIGMA, HARBOUR_MARKED);
    List<String> ids = List.of("BaseDateTime", "MMSI", "VesselName", "IMO", "CallSign", "ETA");
    positions(new TableLeaks(bench, "harbour", feed), feed, ids, Target.NO_INNOCENT);
    new TableLeaks(bench, "harbour", feed).ofNobody(bench.data(AIRPORTS));
  }

  private static void positions(TableLeaks leaks, TableFeed feed, List<String> ids, Target ofBare)
      throws IOException {
    List<String> marked = feed.marked;
    leaks.paperGrid();
    leaks.edited("10 rows, untouched", 10, 50, ACCUSED, (rows, random) -> rows);
    leaks.edited(
        "60 rows, rounded to 3 decimals",
        60,
        50,
        ACCUSED,
        (rows, r) -> rows.alter(marked, 3, v -> v));
    leaks.edited("60 rows, shifted", 60, 50, ACCUSED, (rows, r) -> shifted(rows, marked, r));
    leaks.saved(
        "40 rows, re-saved by a spreadsheet", 40, 50, ACCUSED, (rows, r) -> rows.toSpreadsheet());
    leaks.edited(
        "100 bare pairs, renamed, swapped, 1 sigma",
        100,
        50,
        ofBare,
        (rows, r) -> feed.noisy(rows, 1, r).select(marked).disguised());
    leaks.edited(
        "400 bare pairs, renamed, swapped, 1 sigma",
        400,
        20,
        ofBare,
        (rows, r) -> feed.noisy(rows, 1, r).select(marked).disguised());
    leaks.averaged(5, ACCUSED);
    leaks.averaged(10, Target.NO_INNOCENT);
    leaks.edited(
        "100 rows, no ids, renamed, reordered",
        100,
        20,
        ACCUSED,
        (rows, r) -> rows.without(ids).disguised());
    leaks.edited(
        "60 rows, one marked column dropped",
        60,
        20,
        ACCUSED,
        (rows, r) -> rows.without(marked.subList(0, 1)));
    leaks.edited(
        "60 rows, shifted and renamed",
        60,
        20,
        ACCUSED,
        (rows, r) -> shifted(rows, marked, r).disguised());
    leaks.edited(
        "40 rows among 2,000 foreign",
        40,
        20,
        ACCUSED,
        (rows, r) -> rows.plus(feed.foreign(2000, r)));
    leaks.edited(
        "40 rows among 50,000 foreign, renamed",
        40,
        3,
        ACCUSED,
        (rows, r) -> rows.plus(feed.foreign(50_000, r)).disguised());
  }

  /** Measurements with few different values, in columns whose ranges overlap. */
  private static void weather(Bench bench) throws IOException {
    TableFeed feed =
        new TableFeed(bench, bench.data(WEATHER), "0.1", List.of("temperature", "wind"));
    TableLeaks leaks = new TableLeaks(bench, "weather", feed);
    leaks.edited("40 rows, renamed, reordered", 40, 20, ACCUSED, (rows, r) -> rows.disguised());
    leaks.edited("200 rows, 1 sigma", 200, 20, ACCUSED, (rows, r) -> feed.noisy(rows, 1, r));
  }

  /** By a constant from 1 to 1,000 sigmas, spread evenly on a log scale. */
  private static Sheet shifted(Sheet rows, List<String> marked, Random random) {
    double shift = Double.parseDouble(SIGMA) * Math.pow(1000, random.nextDouble());
    return rows.alter(marked, 6, value -> value + shift);
  }
}
