package org.dge.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.expression.Conditions;
import org.dge.internal.problem.Binding;

/** {@code distinct: 'shape'}: keeps a match only if none of the same shape comes before it. */
final class ShapeSieve implements Sieve {
  private static final int RIVALS_PER_BATCH = 2048;

  private final Variant own;
  private final Setting setting;

  /** The variants whose matches can come first, which end with this one's own. */
  private final List<Variant> rivals;

  ShapeSieve(List<Variant> rivals) {
    this.rivals = rivals;
    this.own = rivals.get(rivals.size() - 1);
    this.setting = own.resolver().setting();
  }

  @Override
  public void retain(List<Binding> matches, BitSet passing) {
    for (Variant rival : rivals) {
      Challenges challenges = new Challenges(rival.resolver().conditions(), passing);
      for (int next = passing.nextSetBit(0); next >= 0; next = passing.nextSetBit(next + 1)) {
        int place = next;
        if (rival
            .layings()
            .any(
                own.layings().shapeOf(matches.get(place)),
                comesBefore(rival, matches.get(place)),
                other -> challenges.add(other, place))) {
          passing.clear(place);
        }
      }
      challenges.settle();
    }
  }

  private Predicate<Binding> comesBefore(Variant rival, Binding match) {
    int[] grouped = own.resolver().grouped();
    int[] rivalGrouped = rival.resolver().grouped();
    long[] ranks = ranks(match);
    return other -> {
      for (int i = 0; i < grouped.length; i++) {
        if (match.nodes[grouped[i]] != other.nodes[rivalGrouped[i]]) {
          return false;
        }
      }
      return !rival.equals(own) || Arrays.compare(ranks(other), ranks) < 0;
    };
  }

  private long[] ranks(Binding match) {
    int[] mapping = own.layout().mapping(match);
    long[] ranks = new long[mapping.length];
    Arrays.setAll(ranks, i -> mapping[i] < 0 ? mapping[i] : setting.rank(mapping[i]));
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
      if (challengers.size() == RIVALS_PER_BATCH) {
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
