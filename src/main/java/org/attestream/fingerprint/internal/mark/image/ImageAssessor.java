package org.attestream.fingerprint.internal.mark.image;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.archive.Scheme;

/** Says whether an image has the size and the detail to carry a mark of this strength. */
record ImageAssessor(double psnr) {
  /** With fewer, a flawless copy barely reaches the score that accuses. */
  private static final int MIN_COEFFICIENTS = 150;

  /** In squared grey levels. Below it, the noise of JPEG quality 30 hides the mark. */
  private static final double ROBUST_ENERGY = 10_000;

  /** A smaller share of pixels with detail is too little to align by. */
  private static final double MIN_DETAIL = 0.002;

  Scheme.Capacity assess(DecodedMaster decoded) {
    Raster raster = decoded.raster();
    Plane luma = raster.shrink(raster.grid(), Raster.Channel.LUMA);
    double visible = (double) raster.visiblePixels() / raster.size().area();
    long coefficients = Math.round(decoded.band().size() * visible);
    boolean small = coefficients < MIN_COEFFICIENTS;
    double detail = luma.blur(1).with(luma.blur(2), (a, b) -> Math.abs(a - b) > 0.3 ? 1 : 0).mean();
    boolean flat = detail < MIN_DETAIL;
    boolean fragile = raster.visiblePixels() * Embedder.meanSquare(255, psnr) < ROBUST_ENERGY;
    List<String> notes = new ArrayList<>();
    notes.add(
        decoded.file().lossless()
            ? strength()
            : strength() + " Saving in this lossy format adds its own error.");
    if (small) {
      notes.add(
          "The image is too small to carry a traceable mark: it has "
              + raster.visiblePixels()
              + " visible pixels. Publish it with others in a ZIP archive, where their marks add"
              + " up.");
    } else if (flat) {
      notes.add(
          "The image is too flat to carry a traceable mark: an edited copy cannot be aligned, and"
              + " smoothing erases the mark.");
    } else if (fragile) {
      notes.add(
          "The image is too small for a sturdy mark: a faithful copy can be traced, but a"
              + " compressed or cropped one may not be. A lower --psnr makes the mark stronger.");
    }
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("width", raster.size().width());
    figures.put("height", raster.size().height());
    figures.put("coefficients", coefficients);
    figures.put("fragile", fragile && !small && !flat ? 1 : 0);
    figures.put("untraceable", small || flat ? 1 : 0);
    return new Scheme.Capacity(!small && !flat, new Assessment(notes, figures));
  }

  Assessment summarise(List<Assessment> members) {
    long fragile = total(members, "fragile");
    List<String> notes = new ArrayList<>(List.of(strength()));
    if (fragile > 0) {
      notes.add(
          "Images too small for a sturdy mark: "
              + fragile
              + ". Once compressed or cropped, they may be traceable only several at a time.");
    }
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("coefficients", total(members, "coefficients"));
    figures.put("fragile", fragile);
    return new Assessment(notes, figures);
  }

  private String strength() {
    return "Each copy is marked at a PSNR of at least " + psnr + " dB.";
  }

  private static long total(List<Assessment> members, String figure) {
    return members.stream()
        .mapToLong(one -> one.figures().getOrDefault(figure, 0).longValue())
        .sum();
  }
}
