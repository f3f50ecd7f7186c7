package org.dge.support;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.control.Shortcut;
import org.dge.internal.control.Tuning;
import org.dge.internal.engine.sets.filter.Filtering;
import org.dge.internal.engine.sets.search.prune.Rule;
import org.dge.internal.engine.walk.prune.Pruning;
import org.dge.internal.expression.compile.Evaluation;
import org.dge.internal.planner.Planning;
import org.dge.internal.query.rewrite.Rewriting;
import org.dge.internal.query.step.Joining;
import org.dge.internal.resolve.Resolving;
import org.dge.internal.subgraphs.Covering;

/** The ways to switch the shortcuts, for the random tests. */
public final class Tunings {
  public static final List<Shortcut> ALL =
      Stream.<Shortcut[]>of(
              Evaluation.values(),
              Resolving.values(),
              Planning.values(),
              Pruning.values(),
              Rule.values(),
              Filtering.values(),
              Rewriting.values(),
              Joining.values(),
              Covering.values())
          .flatMap(Arrays::stream)
          .toList();

  /** Every shortcut, whether it pays or not. */
  public static final Tuning FORCED = new Tuning(false, Set.of(), true, -1);

  private Tunings() {}

  public static Tuning forcing(Set<? extends Shortcut> shortcuts) {
    return new Tuning(
        false,
        ALL.stream().filter(shortcut -> !shortcuts.contains(shortcut)).collect(Collectors.toSet()),
        true,
        -1);
  }

  /** Few, half or most of the shortcuts, mostly forced, and often from a set start. */
  public static Tuning draw(Random random) {
    double share = new double[] {0.2, 0.5, 0.9, 0.9, 1}[random.nextInt(5)];
    Set<Shortcut> excluded =
        ALL.stream()
            .filter(shortcut -> random.nextDouble() >= share && !shortcut.isPlain())
            .collect(Collectors.toSet());
    return new Tuning(
        false, excluded, random.nextInt(4) > 0, random.nextBoolean() ? random.nextInt(60) : -1);
  }

  public static String describe(Tuning tuning) {
    return (tuning.forced() ? "forced" : "where they pay")
        + ", start "
        + tuning.start()
        + ", without "
        + ALL.stream().filter(shortcut -> !tuning.uses(shortcut)).toList();
  }
}
