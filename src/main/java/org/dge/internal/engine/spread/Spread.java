package org.dge.internal.engine.spread;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.dge.internal.column.Column;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.Problem;
import org.dge.internal.sets.NodeTable;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes at which some path from a start ends, for one thread, without trying the paths.
 * Where keys must rise along the way, the earliest arrival at a node beats all later ones (after Wu
 * et al., "Path Problems in Temporal Graphs", VLDB 2014).
 *
 * <p>Cutting the loops out of a walk leaves a path that is no longer, and whose keys still rise.
 */
public final class Spread {
  /** The rank of a hop that may be a whole path, and no part of a longer one. */
  private static final long UNRANKED = Long.MAX_VALUE;

  private static final long BEFORE_ALL = Long.MIN_VALUE;

  private static final Element LEFT = new Element(true, 0, 0, Element.Role.EACH);
  private static final Element RIGHT = new Element(true, 1, 0, Element.Role.EACH);
  private static final Element HOP = new Element(false, 0, 0, Element.Role.EACH);

  private final Problem problem;
  private final Graph graph;
  private final Problem.Repeat path;
  private final boolean forwards;
  private final boolean[] kinds;

  private final Constraint[] onStart;
  private final Constraint[] onHop;
  private final Constraint[] onEnd;
  private final Constraint.@Nullable Trend trend;
  private final Binding binding;
  private final Meter meter;

  /** Each node that has been reached has its place plus one, and there its best rank. */
  private final NodeTable places;

  private final LongArrayList ranks = new LongArrayList();
  private final IntArrayList frontier = new IntArrayList();
  private final LongArrayList frontierRanks = new LongArrayList();
  private final IntArrayList improved = new IntArrayList();
  private final BitSet isImproved = new BitSet();
  private int charged;

  public Spread(Problem problem, boolean forwards, Meter meter) {
    this.problem = problem;
    this.graph = problem.graph();
    this.path = problem.repeats().get(0);
    this.forwards = forwards;
    this.kinds = path.hops().get(0).kindsFrom(forwards ? 0 : 1);

    List<Constraint> all = problem.constraints();
    Predicate<Constraint> isFixed = one -> one.reads().stream().allMatch(Element::isFixed);
    Predicate<Constraint> readsEnd = one -> one.reads().contains(Element.node(end()));
    this.onStart = all.stream().filter(isFixed.and(readsEnd.negate())).toArray(Constraint[]::new);
    this.onEnd = all.stream().filter(readsEnd).toArray(Constraint[]::new);
    this.onHop =
        all.stream()
            .filter(one -> !isFixed.test(one) && one.trend() == null)
            .toArray(Constraint[]::new);
    this.trend =
        all.stream().map(Constraint::trend).filter(Objects::nonNull).findAny().orElse(null);
    this.binding = problem.layout().newBinding(meter);
    this.meter = meter;
    this.places = new NodeTable(graph.nodeRange(), meter);
  }

  /** Whether the problem is one path that can be followed in this direction. */
  public static boolean suits(Problem problem, boolean forwards) {
    Problem.Repeat path = problem.repeats().get(0);
    Element end = Element.node(forwards ? path.right() : path.left());
    List<Constraint> all = problem.constraints();
    return problem.repeats().size() == 1
        && problem.edges().isEmpty()
        && problem.vertices().size() == 2
        && path.left() != path.right()
        && path.hops().size() == 1
        && path.min() == 1
        && all.stream().filter(one -> one.trend() != null).count() <= 1
        && all.stream()
            .allMatch(
                one ->
                    one.readsWhole() == Constraint.Whole.NOTHING
                        && !one.needsCypher()
                        && (one.trend() != null
                            || one.reads().stream().allMatch(Element::isFixed)
                            || one.reads().stream()
                                .allMatch(
                                    element ->
                                        element.role() == Element.Role.EACH
                                            || (element.isFixed() && !element.equals(end)))));
  }

  public int start() {
    return forwards ? path.left() : path.right();
  }

  public int end() {
    return forwards ? path.right() : path.left();
  }

  /**
   * Gives the two ends of the paths from a node, once for each other end, while more are wanted.
   */
  public void from(int start, Predicate<Binding> wantsMore) {
    binding.nodes[start()] = start;
    meter.tick(16);
    if (!Constraint.allHold(onStart, binding)) {
      return;
    }
    search(start, node -> node == start || !isEnd(node) || wantsMore.test(binding));
  }

  private void search(int start, IntPredicate goesOn) {
    places.clear();
    ranks.clear();
    frontier.clear();
    frontierRanks.clear();
    improved.clear();
    isImproved.clear();
    frontier.add(start);
    frontierRanks.add(BEFORE_ALL);
    for (int hops = 0; hops < path.max() && !frontier.isEmpty(); hops++) {
      for (int i = 0; i < frontier.size(); i++) {
        if (!leave(frontier.getInt(i), frontierRanks.getLong(i), goesOn)) {
          return;
        }
      }
      frontier.clear();
      frontierRanks.clear();
      for (int i = 0; i < improved.size(); i++) {
        int place = improved.getInt(i);
        isImproved.clear(place);
        if (places.member(place) != start && ranks.getLong(place) != UNRANKED) {
          frontier.add(places.member(place));
          frontierRanks.add(ranks.getLong(place));
        }
      }
      improved.clear();
    }
  }

  private boolean leave(int node, long arrival, IntPredicate goesOn) {
    Page page = graph.page(node);
    boolean isFirst = arrival == BEFORE_ALL;
    meter.tick(8 + 4 * graph.degree(node));
    for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
      int next = page.neighbour(entry);
      if (!Kinds.fits(kinds, page.kind(entry), next == node)) {
        continue;
      }
      int place = places.get(next) - 1;
      if (place >= 0 && trend == null) {
        continue;
      }
      int relationship = page.relationship(entry);
      long rank = trend == null ? 0 : rank(relationship, trend);
      boolean follows =
          isFirst
              || trend == null
              || (rank != UNRANKED && (rank > arrival || (rank == arrival && !trend.strictly())));
      if (follows
          && (place < 0 || rank < ranks.getLong(place))
          && mayCross(node, relationship, next)) {
        arrive(next, place, rank);
        if (place < 0 && !goesOn.test(next)) {
          return false;
        }
      }
    }
    return true;
  }

  private void arrive(int node, int known, long rank) {
    int place = known < 0 ? ranks.size() : known;
    if (known < 0) {
      places.put(node, place + 1);
      ranks.add(rank);
    } else {
      ranks.set(place, rank);
    }
    if (place == charged) {
      charged = 2 * charged + 64;
      meter.reserve(32L * charged);
    }
    if (known < 0 || !isImproved.get(place)) {
      isImproved.set(place);
      improved.add(place);
    }
  }

  /** It rises along a path in the direction of the search. */
  private long rank(int relationship, Constraint.Trend along) {
    long bits = along.column().bits(relationship);
    long ordered =
        along.column().kind() == Column.Kind.FLOAT && bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    return !Column.isRegular(bits) ? UNRANKED : along.rises() == forwards ? ordered : ~ordered;
  }

  private boolean mayCross(int from, int relationship, int to) {
    if (onHop.length == 0) {
      return true;
    }
    Layout layout = problem.layout();
    binding.nodes[layout.slot(LEFT)] = forwards ? from : to;
    binding.nodes[layout.slot(RIGHT)] = forwards ? to : from;
    binding.relationships[layout.slot(HOP)] = relationship;
    return Constraint.allHold(onHop, binding);
  }

  private boolean isEnd(int node) {
    binding.nodes[end()] = node;
    return Constraint.allHold(onEnd, binding);
  }
}
