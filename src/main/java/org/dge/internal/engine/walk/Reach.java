package org.dge.internal.engine.walk;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Domains;
import org.dge.internal.problem.Element;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/**
 * All that each element can take by labels, types and distance from the starts. No condition
 * counts.
 */
public final class Reach implements Domains {
  private final WalkPattern pattern;
  private final Graph graph;
  private final Starts starts;
  private final Meter meter;
  private final Map<Element, SparseBitSet> domains = new HashMap<>();
  private long budget;

  private Reach(WalkPattern pattern, Starts starts, long budget, Meter meter) {
    this.pattern = pattern;
    this.graph = pattern.graph();
    this.starts = starts;
    this.budget = budget;
    this.meter = meter;
  }

  /** Null if it takes more steps than the budget. */
  public static @Nullable Reach within(
      WalkPattern pattern, Starts starts, long budget, Meter meter) {
    Reach reach = new Reach(pattern, starts, budget, meter);
    reach.spread();
    return reach.budget < 0 ? null : reach;
  }

  @Override
  public long size(Element element) {
    return domain(element).size();
  }

  @Override
  public void forEach(Element element, IntConsumer action) {
    domain(element).forEachAscending(number -> action.accept((int) number));
  }

  private SparseBitSet domain(Element element) {
    return domains.computeIfAbsent(
        element.isFixed() ? element : element.as(Element.Role.EACH),
        key ->
            new SparseBitSet(key.isNode() ? graph.nodeRange() : graph.relationshipRange(), meter));
  }

  private void spread() {
    int count = pattern.vertices().size();
    BitSet known = new BitSet();
    BitSet crossed = new BitSet();
    while (budget >= 0) {
      int from = -1;
      int best = -1;
      for (int link = crossed.nextClearBit(0);
          link < pattern.links();
          link = crossed.nextClearBit(link + 1)) {
        for (int end : new int[] {pattern.left(link), pattern.right(link)}) {
          if (known.get(end) && (from < 0 || size(Element.node(end)) < size(Element.node(from)))) {
            from = end;
            best = link;
          }
        }
        meter.tick(16);
      }
      int seed =
          IntStream.range(0, count)
              .filter(vertex -> !known.get(vertex))
              .boxed()
              .min(Comparator.comparingLong(starts::size))
              .orElse(-1);
      if (seed >= 0
          && (from < 0
              || (starts.isListed(seed) && starts.size(seed) <= size(Element.node(from))))) {
        seed(seed);
        known.set(seed);
      } else if (from < 0) {
        return;
      } else {
        cross(best, from, known.get(pattern.other(best, from)));
        known.set(pattern.other(best, from));
        crossed.set(best);
      }
    }
  }

  private void seed(int vertex) {
    budget -= starts.size(vertex);
    for (int[] part : budget < 0 ? new int[0][] : starts.nodes(vertex)) {
      Arrays.stream(part).forEach(domain(Element.node(vertex))::add);
      meter.tick(part.length);
    }
  }

  private void cross(int link, int from, boolean otherKnown) {
    int to = pattern.other(link, from);
    boolean forwards = from == pattern.left(link);
    boolean[] accepted = pattern.accepted(pattern.vertices().get(to));
    SparseBitSet ends = domain(Element.node(to));
    IntPredicate arrives =
        node -> otherKnown ? ends.contains(node) : accepted[graph.labelSet(node)];
    IntArrayList frontier = IntArrayList.wrap(domain(Element.node(from)).toArray());
    WalkPattern.Repeat repeat = pattern.repeat(link);
    if (repeat == null) {
      hop(
          frontier,
          pattern.firstKinds(link, forwards),
          arrives,
          domain(Element.relationship(link)),
          ends);
    } else {
      SparseBitSet reached = repeatFrom(frontier, link - pattern.edges().size(), repeat, forwards);
      Arrays.stream(reached.toArray()).filter(arrives).forEach(ends::add);
    }
  }

  /** Returns the nodes at which a repetition can end. */
  private SparseBitSet repeatFrom(
      IntArrayList first, int index, WalkPattern.Repeat repeat, boolean forwards) {
    int hops = repeat.hops().size();
    IntFunction<SparseBitSet> nodesAt =
        place ->
            domain(new Element(true, forwards ? place : hops - place, index, Element.Role.EACH));
    List<boolean[]> accepted = repeat.nodes().stream().map(pattern::accepted).toList();
    IntArrayList frontier = first;
    for (int repetition = 0;
        repetition < repeat.max() && !frontier.isEmpty() && budget >= 0;
        repetition++) {
      frontier.forEach(node -> nodesAt.apply(0).add(node));
      for (int place = 0; place < hops; place++) {
        boolean[] labels = accepted.get(forwards ? place + 1 : hops - place - 1);
        frontier =
            hop(
                frontier,
                repeat.kinds(place, forwards),
                node -> labels[graph.labelSet(node)],
                domain(
                    new Element(
                        false, forwards ? place : hops - 1 - place, index, Element.Role.EACH)),
                nodesAt.apply(place + 1));
      }
    }
    return nodesAt.apply(hops);
  }

  /** Returns the nodes that are new to {@code ends}. */
  private IntArrayList hop(
      IntArrayList from,
      boolean[] kinds,
      IntPredicate arrives,
      SparseBitSet relationships,
      SparseBitSet ends) {
    IntArrayList added = new IntArrayList();
    for (int i = 0; i < from.size() && budget >= 0; i++) {
      int node = from.getInt(i);
      Page page = graph.page(node);
      budget -= graph.degree(node);
      for (int entry = page.start(node); entry < page.end(node) && budget >= 0; entry++) {
        int neighbour = page.neighbour(entry);
        if ((kinds[page.kind(entry)]
                || (neighbour == node && kinds[Kinds.reversed(page.kind(entry))]))
            && arrives.test(neighbour)) {
          relationships.add(page.relationship(entry));
          if (ends.add(neighbour)) {
            added.add(neighbour);
          }
        }
        meter.tick(4);
      }
    }
    return added;
  }
}
