package org.attestream.fingerprint.image;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;

/**
 * Finds the masters that a leak shows, trying cheap descriptions before costly ones. Sees no key.
 */
final class Catalogue {
  /**
   * How many masters are aligned with a leak in each way. More than one, as masters may look alike.
   */
  private static final int SHORTLIST = 3;

  private static final double LEAST_LIKENESS = 0.6;

  /** In grey levels. So near, a leak is taken to lie exactly on the master. */
  private static final double UNMOVED_DISTANCE = 1.5;

  // About 8, 20 and 20 MB when full.
  private static final Recent<Card> CARDS = new Recent<>(2500);
  private static final Recent<Keypoints> BRIEFS = new Recent<>(1000);
  private static final Recent<Original> ORIGINALS = new Recent<>(2);

  private record Card(Hash content, Thumbnail thumbnail) {}

  /** One picture, which several datasets may hold. */
  record Picture(Member member, Hash content, Thumbnail thumbnail, Set<Long> datasets) {
    Original original() throws IOException {
      return ORIGINALS.get(
          member,
          () -> {
            try (Canvas canvas = Canvas.of(member)) {
              return new Original(canvas);
            }
          });
    }
  }

  record Match(Picture picture, Alignment alignment) {}

  private record Lead(Picture picture, Thumbnail.Pose pose, double likeness) {}

  private final Map<Hash, Picture> pictures = new LinkedHashMap<>();

  Catalogue(List<Member> masters) throws IOException {
    for (Member master : masters) {
      Card card =
          CARDS.get(
              master,
              () -> {
                try (Canvas canvas = Canvas.of(master)) {
                  return new Card(canvas.content(), new Thumbnail(luma(canvas)));
                }
              });
      pictures
          .computeIfAbsent(
              card.content,
              content -> new Picture(master, content, card.thumbnail, new TreeSet<>()))
          .datasets
          .add(master.dataset());
    }
  }

  private static Plane luma(Canvas canvas) {
    return canvas.raster().shrink(canvas.raster().grid(), Raster.Channel.LUMA);
  }

  /** The masters that the leak shows whole, perhaps resized, mirrored or turned by quarters. */
  List<Match> findWhole(Suspect suspect) throws IOException {
    List<Match> matches = new ArrayList<>();
    List<Lead> leads = leads(suspect);
    for (Lead lead : leads.subList(0, Math.min(SHORTLIST, leads.size()))) {
      if (lead.likeness >= Math.max(LEAST_LIKENESS, Math.min(1, leads.get(0).likeness) - 0.05)) {
        Alignment alignment = alignWhole(lead, suspect);
        if (alignment.isMatch()) {
          matches.add(new Match(lead.picture, alignment));
        }
      }
    }
    return matches;
  }

  private static Alignment alignWhole(Lead lead, Suspect suspect) throws IOException {
    Original original = lead.picture.original();
    Extent grid = original.luma.size();
    if (grid.equals(suspect.luma.size())
        && original.luma.distance(suspect.luma) < UNMOVED_DISTANCE) {
      return new Alignment(Warp.IDENTITY, 1, Double.POSITIVE_INFINITY);
    }
    Alignment refined = new Refiner(original, suspect).refine(lead.pose.warp(grid));
    return grid.equals(suspect.luma.size()) && movesNothing(refined.warp(), grid)
        ? new Alignment(Warp.IDENTITY, refined.correlation(), refined.pixels())
        : refined;
  }

  /** Resampling for so small a move would add more noise than it removes. */
  private static boolean movesNothing(Warp warp, Extent grid) {
    return IntStream.range(0, 4)
        .allMatch(
            corner -> {
              int x = corner % 2 * grid.width();
              int y = corner / 2 * grid.height();
              return Math.hypot(warp.x(x, y) - x, warp.y(x, y) - y) < 0.25;
            });
  }

  /** The masters that the leak shows in part, or at any angle. */
  List<Match> findMoved(Suspect suspect) throws IOException {
    List<Picture> shortlist = shortlist(suspect);
    List<Match> matches = new ArrayList<>();
    for (Picture picture : shortlist) {
      List<Keypoints.Guess> guesses = picture.original().keypoints().guesses(suspect.keypoints());
      align(picture, suspect, guesses.stream().map(Keypoints.Guess::warp).toList(), matches);
    }
    for (Picture picture : shortlist) {
      if (matches.stream().noneMatch(match -> match.alignment.isSure())) {
        align(picture, suspect, Sweep.guesses(picture.original().luma, suspect.luma), matches);
      }
    }
    return matches;
  }

  private static void align(
      Picture picture, Suspect suspect, List<Warp> guesses, List<Match> matches)
      throws IOException {
    Refiner refiner = new Refiner(picture.original(), suspect);
    Alignment best = Alignment.NONE;
    for (int i = 0; i < guesses.size() && !best.isSure(); i++) {
      best = best.orBetter(refiner.refine(guesses.get(i)));
    }
    if (best.isMatch()) {
      matches.add(new Match(picture, best));
    }
  }

  private List<Lead> leads(Suspect suspect) {
    List<Thumbnail.Pose> poses = new Thumbnail(suspect.luma).poses();
    Comparator<Lead> bestFirst = Comparator.comparingDouble(lead -> -lead.likeness);
    return pictures.values().stream()
        .map(
            picture ->
                poses.stream()
                    .map(
                        pose ->
                            new Lead(picture, pose, picture.thumbnail.likeness(pose.thumbnail())))
                    .min(bestFirst)
                    .orElseThrow())
        .sorted(bestFirst)
        .toList();
  }

  /** By agreeing keypoints, and among equals by thumbnail. */
  private List<Picture> shortlist(Suspect suspect) throws IOException {
    List<Picture> all = leads(suspect).stream().map(Lead::picture).toList();
    if (all.size() <= SHORTLIST) {
      return all;
    }
    Keypoints leaked = Keypoints.middling(suspect.luma);
    Map<Hash, Integer> support = new HashMap<>();
    for (Picture picture : pictures.values()) {
      Keypoints brief =
          BRIEFS.get(
              picture.member,
              () -> {
                try (Canvas canvas = Canvas.of(picture.member)) {
                  return Keypoints.brief(luma(canvas));
                }
              });
      support.put(
          picture.content,
          brief.guesses(leaked).stream().mapToInt(Keypoints.Guess::support).max().orElse(0));
    }
    return all.stream()
        .sorted(Comparator.comparingInt(picture -> -support.getOrDefault(picture.content, 0)))
        .limit(SHORTLIST)
        .toList();
  }
}
