package org.dge.internal.problem;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;

/** Every relationship among a match's nodes fits a pattern relationship between the same two. */
public final class Induced implements Constraint {
  private final Graph graph;
  private final int vertices;
  private final List<Edge> edges;
  private final List<Problem.Repeat> repeats;
  private final boolean[] kinds;

  /** Only relationships of these {@code kinds} count. */
  public Induced(Problem shape, boolean[] kinds) {
    this.graph = shape.graph();
    this.vertices = shape.vertices().size();
    this.edges = shape.edges();
    this.repeats = shape.repeats();
    this.kinds = kinds;
  }

  public boolean[] kinds() {
    return kinds;
  }

  @Override
  public List<Element> reads() {
    return List.of();
  }

  @Override
  public Whole readsWhole() {
    return Whole.NODES;
  }

  @Override
  public boolean holds(Binding match) {
    IntOpenHashSet nodes = new IntOpenHashSet(match.nodes, 0, vertices);
    long bytes = 16 * match.bytes();
    match.meter.reserve(bytes);
    Long2ObjectOpenHashMap<List<boolean[]>> laid = new Long2ObjectOpenHashMap<>();
    edges.forEach(edge -> lay(edge, match.nodes[edge.start()], match.nodes[edge.end()], laid));
    for (int repeat = 0; repeat < repeats.size(); repeat++) {
      List<Edge> hops = repeats.get(repeat).hops();
      IntArrayList path = match.pathNodes[repeat];
      nodes.addAll(path);
      for (int place = 0; place < path.size() - 1; place++) {
        Edge hop = hops.get(place % hops.size());
        int first = place - place % hops.size();
        lay(hop, path.getInt(first + hop.start()), path.getInt(first + hop.end()), laid);
      }
    }
    boolean holds =
        nodes.intStream().noneMatch(node -> hasLeftover(node, nodes, laid, match.meter));
    match.meter.release(bytes);
    return holds;
  }

  @Override
  public double guess() {
    return 1;
  }

  @Override
  public String describe() {
    return "induced";
  }

  private static void lay(
      Edge edge, int start, int end, Long2ObjectOpenHashMap<List<boolean[]>> laid) {
    laid.computeIfAbsent(pair(start, end), unused -> new ArrayList<>(1)).add(edge.fromStart());
    laid.computeIfAbsent(pair(end, start), unused -> new ArrayList<>(1)).add(edge.fromEnd());
  }

  private boolean hasLeftover(
      int node, IntOpenHashSet nodes, Long2ObjectOpenHashMap<List<boolean[]>> laid, Meter meter) {
    Page page = graph.page(node);
    meter.tick(16 + graph.degree(node));
    for (int entry = page.start(node); entry < page.end(node); entry++) {
      char kind = page.kind(entry);
      if (kinds[kind]
          && Kinds.isOutgoing(kind)
          && nodes.contains(page.neighbour(entry))
          && laid.getOrDefault(pair(node, page.neighbour(entry)), List.of()).stream()
              .noneMatch(fits -> fits[kind])) {
        return true;
      }
    }
    return false;
  }

  private static long pair(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }
}
