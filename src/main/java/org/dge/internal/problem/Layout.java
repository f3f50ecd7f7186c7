package org.dge.internal.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.dge.internal.control.Meter;

/** Gives each {@link Element} of a pattern its slot in a {@link Binding}. */
public final class Layout {
  private static final int ROLES = Element.Role.values().length - 1;

  private final int nodes;
  private final int relationships;
  private final int[] hops;
  private final int[] bases;

  /** {@code hops} gives the relationships in one repetition of each repeated part. */
  public Layout(int nodes, int relationships, int... hops) {
    this.nodes = nodes;
    this.relationships = relationships;
    this.hops = hops;
    this.bases = new int[hops.length + 1];
    for (int repeat = 0; repeat < hops.length; repeat++) {
      bases[repeat + 1] = bases[repeat] + ROLES * (hops[repeat] + 1);
    }
  }

  public int nodes() {
    return nodes;
  }

  public int relationships() {
    return relationships;
  }

  public int repeats() {
    return hops.length;
  }

  public int hops(int repeat) {
    return hops[repeat];
  }

  @SuppressWarnings("EnumOrdinal") // Any numbering will do that has the fixed role first.
  public int slot(Element element) {
    int repeat = element.repeat();
    return element.isFixed()
        ? element.index()
        : (element.isNode() ? nodes : relationships)
            + bases[repeat]
            + (element.role().ordinal() - 1) * (hops[repeat] + 1)
            + element.index();
  }

  /** A number that no other node or relationship of the pattern has. */
  public int number(Element element) {
    return 2 * slot(element) + (element.isNode() ? 0 : 1);
  }

  public Binding newBinding(Meter meter) {
    return new Binding(
        nodes + bases[hops.length], relationships + bases[hops.length], hops.length, meter);
  }

  /**
   * Fills the elements' slots from a complete match, once for each repetition or pair of them that
   * they range over. Returns whether the test held each time.
   */
  public boolean holdsThroughout(List<Element> elements, Binding match, Predicate<Binding> test) {
    int turns = 1;
    for (Element element : elements) {
      if (element.varies()) {
        turns = repetitions(element.repeat(), match) - (element.isPaired() ? 1 : 0);
      }
    }
    for (int turn = 0; turn < turns; turn++) {
      for (Element element : elements) {
        if (!element.isFixed()) {
          load(element, turn, match);
        }
      }
      match.meter.tick(8);
      if (!test.test(match)) {
        return false;
      }
    }
    return true;
  }

  public int repetitions(int repeat, Binding match) {
    return match.pathRelationships[repeat].size() / hops[repeat];
  }

  /** What a group's variable takes in each repetition of a complete match. */
  public int[] members(Element element, Binding match) {
    int[] members = new int[repetitions(element.repeat(), match)];
    Arrays.setAll(members, repetition -> member(element, repetition, match));
    match.meter.tick(members.length);
    return members;
  }

  /**
   * A match's node mapping: its fixed nodes, then each path's length, negated, and its inner nodes.
   */
  public int[] mapping(Binding match) {
    IntArrayList mapping = new IntArrayList(match.nodes, 0, nodes);
    for (IntArrayList path : match.pathNodes) {
      mapping.add(-path.size());
      mapping.addElements(mapping.size(), path.elements(), 1, path.size() - 2);
    }
    match.meter.tick(mapping.size());
    return mapping.toIntArray();
  }

  private void load(Element element, int turn, Binding match) {
    int repetition = element.repetition(turn, repetitions(element.repeat(), match));
    match.slots(element.isNode())[slot(element)] = member(element, repetition, match);
  }

  private int member(Element element, int repetition, Binding match) {
    IntArrayList path =
        (element.isNode() ? match.pathNodes : match.pathRelationships)[element.repeat()];
    return path.getInt(repetition * hops[element.repeat()] + element.index());
  }
}
