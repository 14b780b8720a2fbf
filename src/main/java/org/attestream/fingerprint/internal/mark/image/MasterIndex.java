package org.attestream.fingerprint.internal.mark.image;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.attestream.fingerprint.archive.Member;
import org.attestream.record.Hash;

/**
 * Finds the masters that a leak shows, trying cheap descriptions before costly ones. Sees no key.
 */
final class MasterIndex {
  /**
   * How many masters are aligned with a leak in each way. More than one, as masters may look alike.
   */
  private static final int SHORTLIST = 3;

  private static final double MIN_SIMILARITY = 0.6;

  /** In grey levels. So near, a leak is taken to lie exactly on the master. */
  private static final double UNMOVED_DISTANCE = 1.5;

  // About 8, 20 and 20 MB when full.
  private static final Cache<Hash, Summary> SUMMARIES = cache(2500);
  private static final Cache<Hash, Keypoints> COARSE_KEYPOINTS = cache(1000);
  private static final Cache<Hash, ReferenceImage> REFERENCES = cache(2);

  private record Summary(Hash content, Thumbnail thumbnail) {}

  /** One picture, which several datasets may hold. */
  record Picture(Member member, Hash content, Thumbnail thumbnail, Set<Long> datasets) {
    ReferenceImage reference() throws IOException {
      return cached(REFERENCES, member, ReferenceImage::new);
    }
  }

  record Match(Picture picture, Alignment alignment) {}

  private record Hit(Picture picture, Thumbnail.Pose pose, double similarity) {}

  private final Map<Hash, Picture> pictures = new LinkedHashMap<>();

  MasterIndex(List<Member> masters) throws IOException {
    for (Member master : masters) {
      Summary summary =
          cached(
              SUMMARIES,
              master,
              decoded -> new Summary(decoded.content(), new Thumbnail(luma(decoded))));
      pictures
          .computeIfAbsent(
              summary.content,
              content -> new Picture(master, content, summary.thumbnail, new TreeSet<>()))
          .datasets
          .add(master.dataset());
    }
  }

  private static <T> Cache<Hash, T> cache(int size) {
    return Caffeine.newBuilder().executor(Runnable::run).maximumSize(size).build();
  }

  /** The values are on the heap, so evicting one releases nothing. */
  private static <T> T cached(
      Cache<Hash, T> cache, Member master, Function<DecodedMaster, T> derive) throws IOException {
    T value = cache.getIfPresent(master.identity());
    if (value == null) {
      try (DecodedMaster decoded = DecodedMaster.of(master)) {
        value = derive.apply(decoded);
      }
      cache.put(master.identity(), value);
    }
    return value;
  }

  private static Plane luma(DecodedMaster decoded) {
    return decoded.raster().shrink(decoded.raster().grid(), Raster.Channel.LUMA);
  }

  /** The masters that the leak shows whole, perhaps resized, mirrored or turned by quarters. */
  List<Match> findWhole(LeakImage leakImage) throws IOException {
    List<Match> matches = new ArrayList<>();
    List<Hit> hits = hits(leakImage);
    for (Hit hit : hits.subList(0, Math.min(SHORTLIST, hits.size()))) {
      if (hit.similarity >= Math.max(MIN_SIMILARITY, Math.min(1, hits.get(0).similarity) - 0.05)) {
        Alignment alignment = alignWhole(hit, leakImage);
        if (alignment.isMatch()) {
          matches.add(new Match(hit.picture, alignment));
        }
      }
    }
    return matches;
  }

  private static Alignment alignWhole(Hit hit, LeakImage leakImage) throws IOException {
    ReferenceImage reference = hit.picture.reference();
    Extent grid = reference.luma.size();
    if (grid.equals(leakImage.luma.size())
        && reference.luma.distance(leakImage.luma) < UNMOVED_DISTANCE) {
      return new Alignment(Warp.IDENTITY, 1, Double.POSITIVE_INFINITY);
    }
    Alignment refined = new WarpRefiner(reference, leakImage).refine(hit.pose.warp(grid));
    return grid.equals(leakImage.luma.size()) && movesNothing(refined.warp(), grid)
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
  List<Match> findMoved(LeakImage leakImage) throws IOException {
    List<Picture> shortlist = shortlist(leakImage);
    List<Match> matches = new ArrayList<>();
    for (Picture picture : shortlist) {
      List<Keypoints.Guess> guesses =
          picture.reference().keypoints().guesses(leakImage.keypoints());
      align(picture, leakImage, guesses.stream().map(Keypoints.Guess::warp).toList(), matches);
    }
    for (Picture picture : shortlist) {
      if (matches.stream().noneMatch(match -> match.alignment.isSure())) {
        align(
            picture,
            leakImage,
            TemplateSearch.guesses(picture.reference().luma, leakImage.luma),
            matches);
      }
    }
    return matches;
  }

  private static void align(
      Picture picture, LeakImage leakImage, List<Warp> guesses, List<Match> matches)
      throws IOException {
    WarpRefiner refiner = new WarpRefiner(picture.reference(), leakImage);
    Alignment best = Alignment.NONE;
    for (int i = 0; i < guesses.size() && !best.isSure(); i++) {
      best = best.orBetter(refiner.refine(guesses.get(i)));
    }
    if (best.isMatch()) {
      matches.add(new Match(picture, best));
    }
  }

  private List<Hit> hits(LeakImage leakImage) {
    List<Thumbnail.Pose> poses = new Thumbnail(leakImage.luma).poses();
    Comparator<Hit> bestFirst = Comparator.comparingDouble(hit -> -hit.similarity);
    return pictures.values().stream()
        .map(
            picture ->
                poses.stream()
                    .map(
                        pose ->
                            new Hit(picture, pose, picture.thumbnail.similarity(pose.thumbnail())))
                    .min(bestFirst)
                    .orElseThrow())
        .sorted(bestFirst)
        .toList();
  }

  /** By agreeing keypoints, and among equals by thumbnail. */
  private List<Picture> shortlist(LeakImage leakImage) throws IOException {
    List<Picture> all = hits(leakImage).stream().map(Hit::picture).toList();
    if (all.size() <= SHORTLIST) {
      return all;
    }
    Keypoints leaked = Keypoints.medium(leakImage.luma);
    Map<Hash, Integer> support = new HashMap<>();
    for (Picture picture : pictures.values()) {
      Keypoints coarse =
          cached(COARSE_KEYPOINTS, picture.member, decoded -> Keypoints.coarse(luma(decoded)));
      support.put(
          picture.content,
          coarse.guesses(leaked).stream().mapToInt(Keypoints.Guess::support).max().orElse(0));
    }
    return all.stream()
        .sorted(Comparator.comparingInt(picture -> -support.getOrDefault(picture.content, 0)))
        .limit(SHORTLIST)
        .toList();
  }
}
