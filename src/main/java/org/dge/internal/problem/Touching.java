package org.dge.internal.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.sets.SparseBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A match uses one of some nodes and relationships, the seeds.
 *
 * <p>Each such match has a first place that touches. So they divide into one search for each place,
 * which starts from the seeds and forbids them in the places before.
 */
public final class Touching implements Constraint {
  private final Problem shape;
  private final IntSet nodes;
  private final SparseBitSet relationships;
  private final int[] starts;
  private final Guide pairs;
  private final List<Element> places = new ArrayList<>();
  private final double share;
  private boolean hasParallel;

  /** A relationship and its two ends, in the graph's numbers. */
  public record Seed(int relationship, int start, int end) {}

  public Touching(Problem shape, int[] seedNodes, List<Seed> seeds, Meter meter) {
    Graph graph = shape.graph();
    this.shape = shape;
    this.relationships = new SparseBitSet(graph.relationshipRange(), meter);
    this.nodes = new IntOpenHashSet(seedNodes);
    meter.reserve(64L * (seedNodes.length + seeds.size()));
    IntSet all = new IntOpenHashSet(seedNodes);
    long[] linked = new long[seeds.size()];
    long entries = 0;
    for (int i = 0; i < linked.length; i++) {
      Seed seed = seeds.get(i);
      relationships.add(seed.relationship);
      linked[i] = (long) seed.start << Integer.SIZE | seed.end;
      entries +=
          (all.add(seed.start) ? graph.degree(seed.start) : 0)
              + (all.add(seed.end) ? graph.degree(seed.end) : 0);
      Page page = graph.page(seed.start);
      int second = page.seek(page.start(seed.start), page.end(seed.start), seed.end) + 1;
      hasParallel |= second < page.end(seed.start) && page.neighbour(second) == seed.end;
      meter.tick(64);
    }
    this.starts = all.toIntArray();
    Arrays.sort(starts);
    this.pairs = new Guide(starts, linked);
    this.share = seedNodes.length > 0 ? 0.5 : (seeds.size() + 1.0) / ((double) entries + 1);
    for (int vertex = 0; vertex < shape.vertices().size() && seedNodes.length > 0; vertex++) {
      places.add(Element.node(vertex));
    }
    for (int edge = 0; edge < shape.edges().size() && !seeds.isEmpty(); edge++) {
      places.add(Element.relationship(edge));
    }
    for (int repeat = 0; repeat < shape.repeats().size() && starts.length > 0; repeat++) {
      for (int hop = 0; hop < shape.layout().hops(repeat); hop++) {
        places.add(new Element(false, hop, repeat, Element.Role.EACH));
      }
    }
  }

  /**
   * In their order. A hop of a repeated part stands for its relationship and the node on its right.
   */
  public List<Element> places() {
    return places;
  }

  /** The seed nodes and the ends of the seed relationships, ascending. */
  public int[] starts() {
    return starts;
  }

  /** The pairs that a hop which touches can leave the node by, or null for all. */
  public @Nullable Guide pairsAt(int node) {
    return nodes.contains(node) ? null : pairs;
  }

  /** That the place touches, or else that it does not. */
  public Constraint at(Element place, boolean touches) {
    Element node =
        place.isNode()
            ? place
            : place.isFixed() || nodes.isEmpty()
                ? null
                : new Element(true, place.index() + 1, place.repeat(), place.role());
    int nodeSlot = node == null ? -1 : shape.layout().slot(node);
    int slot = place.isNode() ? -1 : shape.layout().slot(place);
    return Constraint.of(
        touches ? "touching" : "not touching",
        node == null || place.isNode() ? List.of(place) : List.of(place, node),
        touches ? share : 1,
        binding ->
            touches
                == ((slot >= 0 && isSeed(binding.relationships[slot]))
                    || (nodeSlot >= 0 && nodes.contains(binding.nodes[nodeSlot]))));
  }

  /** The problem, whether its matches touch or not. */
  public Problem removedFrom(Problem problem) {
    List<Constraint> required = new ArrayList<>(problem.required());
    required.remove(this);
    return problem.with(problem.vertices(), required);
  }

  /** The matches of a fixed pattern whose first place that touches is this one. */
  public Problem firstAt(int place, Problem problem) {
    List<Constraint> required = new ArrayList<>(problem.required());
    required.remove(this);
    IntStream.rangeClosed(0, place)
        .forEach(other -> required.add(at(places.get(other), other == place)));
    Element own = places.get(place);
    Edge edge = own.isNode() ? null : problem.edges().get(own.index());
    List<Vertex> vertices = new ArrayList<>(problem.vertices());
    for (int vertex :
        edge == null ? new int[] {own.index()} : new int[] {edge.start(), edge.end()}) {
      vertices.set(vertex, vertices.get(vertex).within(starts));
    }
    return problem.with(vertices, required);
  }

  /**
   * Whether the choice among parallel relationships can decide where a node mapping first touches.
   */
  public boolean hasParallel() {
    return hasParallel;
  }

  /** Whether the match's nodes leave two places at which it could touch. */
  public boolean mayTouchTwice(Binding match) {
    int count = 0;
    for (int vertex = 0; vertex < shape.vertices().size(); vertex++) {
      count += nodes.contains(match.nodes[vertex]) ? 1 : 0;
    }
    for (Edge edge : shape.edges()) {
      count += pairs.links(match.nodes[edge.start()], match.nodes[edge.end()]) ? 1 : 0;
    }
    for (IntArrayList path : match.pathNodes) {
      for (int place = 1; place < path.size(); place++) {
        count +=
            nodes.contains(path.getInt(place))
                    || pairs.links(path.getInt(place - 1), path.getInt(place))
                ? 1
                : 0;
      }
    }
    match.meter.tick(8 * match.size());
    return count > 1;
  }

  @Override
  public List<Element> reads() {
    return List.of();
  }

  @Override
  public Whole readsWhole() {
    return Whole.NODES_AND_RELATIONSHIPS;
  }

  @Override
  public boolean holds(Binding match) {
    match.meter.tick(8 * match.size());
    return Arrays.stream(match.nodes, 0, shape.vertices().size()).anyMatch(nodes::contains)
        || Arrays.stream(match.relationships, 0, shape.edges().size()).anyMatch(this::isSeed)
        || Arrays.stream(match.pathNodes)
            .flatMapToInt(IntArrayList::intStream)
            .anyMatch(nodes::contains)
        || Arrays.stream(match.pathRelationships)
            .flatMapToInt(IntArrayList::intStream)
            .anyMatch(this::isSeed);
  }

  @Override
  public double guess() {
    return 1;
  }

  @Override
  public String describe() {
    return "touching";
  }

  private boolean isSeed(int relationship) {
    return relationship >= 0 && relationships.contains(relationship);
  }
}
