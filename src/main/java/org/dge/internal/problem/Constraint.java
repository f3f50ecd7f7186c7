package org.dge.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.column.Column;
import org.jspecify.annotations.Nullable;

/**
 * A requirement on a match. What a search keeps apart, remembers or counts without visiting follows
 * from what its constraints say that they read, so that must be all that {@link #holds} looks at.
 */
public interface Constraint {
  /** What it reads besides single elements. Only a complete match has these. */
  enum Whole {
    NOTHING,
    NODES,
    NODES_AND_RELATIONSHIPS
  }

  /**
   * The single elements that it reads. Their roles give its scope: once, each repetition, or each
   * two neighbouring repetitions.
   */
  List<Element> reads();

  default Whole readsWhole() {
    return Whole.NOTHING;
  }

  /** Whether the choice among parallel relationships can matter to it. */
  default boolean readsRelationships() {
    return readsWhole() == Whole.NODES_AND_RELATIONSHIPS
        || reads().stream().anyMatch(element -> !element.isNode());
  }

  /** It must answer alike whenever it sees the same elements. */
  boolean holds(Binding binding);

  /** For a plan's text. */
  String describe();

  /** The share of bindings that pass, or NaN if {@link #wouldHold} can be tried on a sample. */
  default double guess() {
    return Double.NaN;
  }

  /** As {@link #holds}, for a binding that need not be part of any match. */
  default boolean wouldHold(Binding binding) {
    return holds(binding);
  }

  /** What it implies about the order of keys. */
  default List<Inequality> bounds() {
    return List.of();
  }

  /** Whether it holds exactly where its {@link #bounds} do. */
  default boolean equalsItsBounds() {
    return false;
  }

  /** A way to test it while a path grows, for one that reads a list. */
  default @Nullable Fold fold() {
    return null;
  }

  /**
   * That the values of a column rise from each relationship of a path to the next, or else fall.
   */
  record Trend(Column column, boolean rises, boolean strictly) {}

  /**
   * If all that it asks is a trend, in a column whose bits are in the order of its values, that
   * trend.
   */
  default @Nullable Trend trend() {
    return null;
  }

  /** If all that it asks is that no such relationship joins two vertices, that edge. */
  default @Nullable Edge absentEdge() {
    return null;
  }

  /** Whether it can be asked only about the elements that the load stage has seen. */
  default boolean needsLoading() {
    return false;
  }

  /** Whether loading for it runs Cypher, and so must be done in bulk. */
  default boolean needsCypher() {
    return false;
  }

  /** Whether it only picks this call's share of the matches, and is no part of the pattern. */
  default boolean isShard() {
    return false;
  }

  /** For one that reads a single vertex: the nodes that pass, in order. It may reuse the array. */
  default int[] retain(int[] nodes, Binding binding) {
    int vertex = reads().get(0).index();
    int count = 0;
    for (int node : nodes) {
      binding.nodes[vertex] = node;
      nodes[count] = node;
      count += holds(binding) ? 1 : 0;
      binding.meter.tick(16);
    }
    return Arrays.copyOf(nodes, count);
  }

  static boolean allHold(Constraint[] constraints, Binding binding) {
    for (Constraint constraint : constraints) {
      if (!constraint.holds(binding)) {
        return false;
      }
    }
    return true;
  }

  static Constraint of(String text, List<Element> reads, double guess, Predicate<Binding> test) {
    return new Plain(text, reads, guess, false, test);
  }

  /** A constraint made of its parts. */
  record Plain(
      String describe, List<Element> reads, double guess, boolean isShard, Predicate<Binding> test)
      implements Constraint {
    @Override
    public boolean holds(Binding binding) {
      return test.test(binding);
    }
  }
}
