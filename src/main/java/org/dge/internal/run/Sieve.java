package org.dge.internal.run;

import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.problem.Binding;

/** A test of complete matches, a batch at a time, on the caller's thread. */
interface Sieve {
  /**
   * Takes the matches that fail out of {@code passing}. Batches come in the order of the search.
   */
  void retain(List<Binding> matches, BitSet passing);

  static Sieve of(Predicate<Binding> test) {
    return (matches, passing) -> {
      for (int next = passing.nextSetBit(0); next >= 0; next = passing.nextSetBit(next + 1)) {
        passing.set(next, test.test(matches.get(next)));
      }
    };
  }
}
