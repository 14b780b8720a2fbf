package org.attestream.evaluation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.mark.image.Photo;

/** Leaks of real images. docs/measurements/fingerprints.md has the results. */
final class ImageSuite implements Suite {
  static final List<String> PHOTOGRAPHS =
      List.of("astronaut.png", "camera.png", "chelsea.png", "Landscape_6.jpg", "retina.jpg");

  /** A scan, a micrograph, two drawings and a tiny picture. */
  private static final List<String> OTHERS =
      List.of(
          "text.png",
          "staph_microscopy_16bit.tif",
          "bfly_rgba.png",
          "horse.png",
          "microaneurysms.png");

  private interface Edit {
    Photo apply(Photo copy, Random random);
  }

  private interface Leaker {
    Bench.Case leak(ImageFeed feed, Random random) throws IOException;
  }

  /** One way to leak, and what it must show on photographs. */
  private record Attack(String name, Target target, Leaker leaker) {}

  private static final Target ALWAYS = Target.accused(100);
  private static final Target REPORTED = Target.NO_INNOCENT;
  private static final List<Attack> ATTACKS =
      List.of(
          edited("JPEG 30", ALWAYS, (copy, r) -> copy.jpeg(30)),
          edited("noise of sigma 5", ALWAYS, (copy, r) -> copy.noise(5, r)),
          edited("half size and back", ALWAYS, (copy, r) -> copy.halveAndRestore()),
          edited("JPEG 50 and noise of sigma 5", ALWAYS, (copy, r) -> copy.jpeg(50).noise(5, r)),
          edited("a quarter of the area", ALWAYS, (copy, r) -> copy.crop(0.25, r)),
          edited("rotated by any angle", ALWAYS, Photo::rotate),
          edited("mirrored", ALWAYS, (copy, r) -> copy.mirror()),
          edited(
              "greyscale, gamma 0.6 to 1.6",
              ALWAYS,
              (copy, r) -> copy.greyWithGamma(r.nextDouble(0.6, 1.6))),
          edited("screenshot: 80%, border, JPEG 75", ALWAYS, Photo::screenshot),
          averaged(5, ALWAYS),
          averaged(10, REPORTED),
          edited("perspective", REPORTED, Photo::perspective),
          edited(
              "a quarter, mirrored, rotated",
              REPORTED,
              (copy, r) -> copy.crop(0.25, r).mirror().rotate(r)),
          edited(
              "a tenth, rotated, JPEG 50",
              REPORTED,
              (copy, r) -> copy.crop(0.1, r).rotate(r).jpeg(50)),
          edited(
              "a quarter of the width, JPEG 50", REPORTED, (copy, r) -> copy.scale(0.25).jpeg(50)),
          edited("JPEG 5", REPORTED, (copy, r) -> copy.jpeg(5)),
          edited("rippled", REPORTED, Photo::ripple),
          new Attack(
              "the master, JPEG 75",
              REPORTED,
              (feed, r) ->
                  feed.leak(
                      Photo.open(Files.readAllBytes(feed.masters().get(0).path())).jpeg(75),
                      List.of())),
          new Attack(
              "an outsider's copy",
              REPORTED,
              (feed, r) ->
                  feed.leak(
                      Photo.open(feed.copy(0, Bench.CONSUMERS + r.nextInt(1000))), List.of())));

  @Override
  public void run(Bench bench) throws IOException {
    for (Attack attack : ATTACKS) {
      measure(
          bench,
          "photographs: " + attack.name,
          PHOTOGRAPHS,
          bench.scaled(2),
          attack.target,
          attack.leaker);
    }
    for (Attack attack : ATTACKS) {
      measure(bench, "others: " + attack.name, OTHERS, 1, REPORTED, attack.leaker);
    }
    measure(
        bench,
        "photographs: an unrelated image",
        PHOTOGRAPHS,
        1,
        REPORTED,
        (feed, r) ->
            feed.leak(
                Photo.open(
                    Files.readAllBytes(
                        bench.data("images/" + OTHERS.get(r.nextInt(OTHERS.size()))))),
                List.of()));
    amongMany(bench);
  }

  /** The attacks that have a target, once each. */
  static void required(Bench bench, String image) throws IOException {
    for (Attack attack : ATTACKS) {
      if (attack.target.equals(ALWAYS)) {
        measure(bench, attack.name, List.of(image), 1, ALWAYS, attack.leaker);
      }
    }
  }

  /** Gives each image the same number of trials, which are few enough to run in order. */
  private static void measure(
      Bench bench, String name, List<String> images, int each, Target target, Leaker leaker)
      throws IOException {
    AtomicInteger trial = new AtomicInteger();
    bench.measure(
        name,
        images.size() * each,
        target,
        random -> {
          Path image = bench.data("images/" + images.get(trial.getAndIncrement() / each));
          return leaker.leak(new ImageFeed(bench, List.of(Master.of(0, image))), random);
        });
  }

  private static Attack edited(String name, Target target, Edit edit) {
    return new Attack(
        name,
        target,
        (feed, random) -> {
          int leaker = random.nextInt(Bench.CONSUMERS);
          return feed.leak(edit.apply(Photo.open(feed.copy(0, leaker)), random), List.of(leaker));
        });
  }

  private static Attack averaged(int count, Target target) {
    return new Attack(
        "the average of " + count + " copies",
        target,
        (feed, random) -> {
          List<Integer> leakers =
              random.ints(0, Bench.CONSUMERS).distinct().limit(count).boxed().toList();
          List<byte[]> copies = new ArrayList<>();
          for (int leaker : leakers) {
            copies.add(feed.copy(0, leaker));
          }
          return feed.leak(Photo.average(copies), leakers);
        });
  }

  /** A year of daily images: the photographs, and generated ones for the other days. */
  private static void amongMany(Bench bench) throws IOException {
    List<Master> masters = new ArrayList<>();
    for (String image : PHOTOGRAPHS) {
      masters.add(Master.of(masters.size(), bench.data("images/" + image)));
    }
    for (int day = masters.size(); day < bench.scaled(365); day++) {
      masters.add(
          Master.of(day, bench.write(day + ".png", Photo.generated(320, 240, day).save(".png"))));
    }
    ImageFeed feed = new ImageFeed(bench, masters);
    for (boolean whole : List.of(true, false)) {
      AtomicInteger trial = new AtomicInteger();
      bench.measure(
          "among " + masters.size() + " datasets: " + (whole ? "JPEG 50" : "a quarter, rotated"),
          PHOTOGRAPHS.size(),
          whole ? ALWAYS : REPORTED,
          random -> {
            int leaker = random.nextInt(Bench.CONSUMERS);
            Photo copy = Photo.open(feed.copy(trial.getAndIncrement(), leaker));
            return feed.leak(
                whole ? copy.jpeg(50) : copy.crop(0.25, random).rotate(random), List.of(leaker));
          });
    }
  }
}
