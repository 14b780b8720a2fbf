package org.attestream.benchmark;

import java.util.ArrayList;
import java.util.List;

/** Repeated measurements of one thing. */
final class Samples {
  interface Work {
    void run() throws Exception;
  }

  private final List<Double> values = new ArrayList<>();

  static double seconds(Work work) throws Exception {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static Samples millis(int times, Work work) throws Exception {
    Samples samples = new Samples();
    for (int i = 0; i < times; i++) {
      samples.add(1000 * seconds(work));
    }
    return samples;
  }

  Samples add(double value) {
    values.add(value);
    return this;
  }

  /** Each sample over the one taken beside it, so that a slow moment of the machine cancels out. */
  Samples over(Samples baseline) {
    Samples ratios = new Samples();
    for (int i = 0; i < values.size(); i++) {
      ratios.add(values.get(i) / baseline.values.get(i));
    }
    return ratios;
  }

  int count() {
    return values.size();
  }

  double mean() {
    return values.stream().mapToDouble(value -> value).average().orElseThrow();
  }

  double median() {
    return quantile(0.5);
  }

  double quantile(double share) {
    double[] sorted = values.stream().mapToDouble(value -> value).sorted().toArray();
    double at = share * (sorted.length - 1);
    int below = (int) at;
    return sorted[below] + (at - below) * (sorted[(int) Math.ceil(at)] - sorted[below]);
  }
}
