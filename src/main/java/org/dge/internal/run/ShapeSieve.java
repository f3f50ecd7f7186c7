package org.dge.internal.run;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.expression.Conditions;
import org.dge.internal.problem.Binding;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;

/** {@code distinct: 'shape'}: keeps a match only if none of the same shape comes before it. */
final class ShapeSieve implements Sieve {
  private static final int CHALLENGERS_PER_BATCH = 2048;

  private final ShapeMatcher own;
  private final Request request;

  /** Those of the variants whose matches can come first, which end with this one's own. */
  private final List<ShapeMatcher> all;

  private long charged;

  ShapeSieve(List<ShapeMatcher> all) {
    this.all = all;
    this.own = all.get(all.size() - 1);
    this.request = own.variant.request();
  }

  @Override
  public void retain(List<Binding> matches, BitSet passing) {
    for (ShapeMatcher other : all) {
      Challenges challenges = new Challenges(other.variant.conditions(), passing);
      for (int next = passing.nextSetBit(0); next >= 0; next = passing.nextSetBit(next + 1)) {
        int place = next;
        Binding match = matches.get(place);
        long bytes = 2L * LaidShape.BYTES_PER_NODE * match.size();
        request.meter().reserve(Math.max(0, bytes - charged));
        charged = Math.max(charged, bytes);
        if (other.any(
            own.shapes.of(match),
            comesBefore(other.variant, match),
            challenger -> challenges.add(challenger, place))) {
          passing.clear(place);
        }
      }
      challenges.settle();
    }
  }

  private Predicate<Binding> comesBefore(Variant variant, Binding match) {
    int[] grouped = own.variant.grouped();
    long[] ranks = ranks(match);
    return other -> {
      for (int i = 0; i < grouped.length; i++) {
        if (match.nodes[grouped[i]] != other.nodes[variant.grouped()[i]]) {
          return false;
        }
      }
      return !variant.equals(own.variant) || Arrays.compare(ranks(other), ranks) < 0;
    };
  }

  private long[] ranks(Binding match) {
    int[] mapping = own.variant.problem().layout().mapping(match);
    long[] ranks = new long[mapping.length];
    Arrays.setAll(ranks, i -> mapping[i] < 0 ? mapping[i] : request.rank(mapping[i]));
    return ranks;
  }

  /** Earlier matches that still have to pass the conditions that only Cypher can evaluate. */
  private static final class Challenges {
    private final Conditions conditions;
    private final BitSet passing;
    private final List<Binding> challengers = new ArrayList<>();
    private final IntArrayList challenged = new IntArrayList();

    Challenges(Conditions conditions, BitSet passing) {
      this.conditions = conditions;
      this.passing = passing;
    }

    /** Returns whether the match at this place is known to have lost. */
    boolean add(Binding challenger, int place) {
      if (!conditions.areLate()) {
        return true;
      }
      challenger.meter.reserve(challenger.bytes());
      challengers.add(challenger.copy());
      challenged.add(place);
      if (challengers.size() == CHALLENGERS_PER_BATCH) {
        settle();
      }
      return !passing.get(place);
    }

    void settle() {
      BitSet winning = new BitSet();
      winning.set(0, challengers.size());
      conditions.testLate(challengers, winning);
      winning.stream().forEach(winner -> passing.clear(challenged.getInt(winner)));
      challengers.forEach(challenger -> challenger.meter.release(challenger.bytes()));
      challengers.clear();
      challenged.clear();
    }
  }
}
