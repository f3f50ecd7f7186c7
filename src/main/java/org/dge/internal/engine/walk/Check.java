package org.dge.internal.engine.walk;

import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Element;

/** A test that the walk makes as soon as it has bound what the test reads. */
public interface Check {
  /** The single elements that it reads. If some vary, it must hold for each repetition. */
  List<Element> elements();

  /** It must answer alike whenever it sees the same elements. */
  boolean holds(Binding binding);

  /** Whether it reads lists, which only a complete match has. */
  default boolean readsLists() {
    return false;
  }

  /** The share of bindings that pass, or NaN if {@link #wouldHold} can be tried on a sample. */
  default double guess() {
    return Double.NaN;
  }

  /** As {@link #holds}, for a binding that need not be part of any match. */
  default boolean wouldHold(Binding binding) {
    return holds(binding);
  }

  /** Whether it only picks this call's share of the matches, and is no part of the pattern. */
  default boolean isShard() {
    return false;
  }

  static Check of(List<Element> elements, double guess, Predicate<Binding> test) {
    return new Plain(elements, guess, false, test);
  }

  /** A check made of its parts. */
  record Plain(List<Element> elements, double guess, boolean isShard, Predicate<Binding> test)
      implements Check {
    @Override
    public boolean holds(Binding binding) {
      return test.test(binding);
    }
  }
}
