package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.Layout;
import org.dge.internal.problem.NodeOrder;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Touching;
import org.dge.internal.problem.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * A pattern resolved against one {@link Graph}: all that the filter and the search need to know.
 */
public final class QueryGraph {
  private static final int[] NO_VERTICES = {};

  private final Graph graph;
  private final List<Vertex> vertices;
  private final List<Edge> edges;
  private final boolean @Nullable [] inducedKinds;
  private final int[] orderedAfter;

  final List<Bundle> bundles = new ArrayList<>();
  final Bundle[] bundleOfEdge;
  final List<List<Condition>> conditionsOfEdge = new ArrayList<>();

  /** The conditions that reach beyond one bundle, which only the search can check. */
  final List<Condition> spanning = new ArrayList<>();

  private final Int2ObjectOpenHashMap<Bundle> bundleOfPair = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<List<Constraint>> screens = new Int2ObjectOpenHashMap<>(0);
  private final Arc[][] arcs;
  private final int[][] neighbours;
  private final int[][] spanningOfVertex;
  private final List<Arc> arcsByIndex = new ArrayList<>();

  /** The problem must be one that it {@link #suits}. */
  public QueryGraph(Problem problem) {
    Induced induced = problem.find(Induced.class);
    this.graph = problem.graph();
    this.vertices = problem.vertices();
    this.edges = problem.edges();
    this.inducedKinds = induced == null ? null : induced.kinds();
    this.orderedAfter = new int[size()];
    Arrays.fill(orderedAfter, -1);
    this.bundleOfEdge = new Bundle[edges.size()];
    for (int index = 0; index < edges.size(); index++) {
      bundleOfEdge[index] = bundle(edges.get(index).start(), edges.get(index).end());
      bundleOfEdge[index].edges.add(index);
      conditionsOfEdge.add(new ArrayList<>(0));
    }
    for (int vertex = 0; inducedKinds != null && vertex < size(); vertex++) {
      bundle(vertex, vertex); // An empty bundle forbids loops.
    }
    for (Constraint constraint : problem.required()) {
      if (constraint instanceof NodeOrder order && order.byIds() == null) {
        orderedAfter[order.higher()] = order.lower();
      } else if (!(constraint instanceof Induced)) {
        place(Condition.of(constraint, edges));
      }
    }
    this.arcs = new Arc[size()][];
    this.neighbours = new int[size()][];
    linkArcs();
    this.spanningOfVertex = indexSpanning();
  }

  /**
   * Whether the search over sets can solve the problem, or else each {@link Touching#firstAt} of
   * it.
   */
  public static boolean suits(Problem problem) {
    return problem.repeats().isEmpty()
        && problem.required().stream()
            .allMatch(
                one ->
                    one.readsWhole() == Constraint.Whole.NOTHING
                        || one instanceof Induced
                        || one instanceof Touching);
  }

  /** Those of the nodes that pass the constraints on the vertex alone. It may reuse the array. */
  public int[] screen(int vertex, int[] nodes, Meter meter) {
    for (Constraint constraint : screens.getOrDefault(vertex, List.of())) {
      nodes = constraint.retain(nodes, newBinding(meter));
    }
    return nodes;
  }

  public boolean isScreened(int vertex) {
    return screens.containsKey(vertex);
  }

  public Graph graph() {
    return graph;
  }

  public List<Vertex> vertices() {
    return vertices;
  }

  public List<Edge> edges() {
    return edges;
  }

  /** For an induced match, the kinds that may not be left over. Otherwise null. */
  public boolean @Nullable [] inducedKinds() {
    return inducedKinds;
  }

  /** A vertex that must take a lower node than this one, or -1. It breaks symmetry. */
  public int orderedAfter(int vertex) {
    return orderedAfter[vertex];
  }

  /** The number of vertices. */
  public int size() {
    return vertices.size();
  }

  public Arc[] arcs(int vertex) {
    return arcs[vertex];
  }

  public int arcCount() {
    return arcsByIndex.size();
  }

  public Arc reverse(Arc arc) {
    return arcsByIndex.get(arc.reverseIndex());
  }

  /** The targets of {@link #arcs}, in the same order. */
  public int[] neighbours(int vertex) {
    return neighbours[vertex];
  }

  /** The numbers of the conditions on this vertex that only the search can check. */
  public int[] spanningConditions(int vertex) {
    return spanningOfVertex[vertex];
  }

  /** The edges that those conditions forbid, or null if one of them asks anything else. */
  public @Nullable List<Edge> absentEdges() {
    List<Edge> absent = new ArrayList<>();
    for (Condition condition : spanning) {
      Edge edge = condition.constraint().absentEdge();
      if (edge == null) {
        return null;
      }
      absent.add(edge);
    }
    return absent;
  }

  public @Nullable Bundle loops(int vertex) {
    return bundleOfPair.get(pair(vertex, vertex));
  }

  /** Numbers the kinds so that no edge tells apart two with the same number. Zero fits no edge. */
  public int[] kindClasses(Meter meter) {
    int[] classes = new int[graph.traits().kindCount()];
    Map<BitSet, Integer> numbers = new HashMap<>(Map.of(new BitSet(), 0));
    for (int kind = 0; kind < classes.length; kind++) {
      BitSet fits = new BitSet();
      for (int edge = 0; edge < edges.size(); edge++) {
        fits.set(2 * edge, edges.get(edge).fromStart()[kind]);
        fits.set(2 * edge + 1, edges.get(edge).fromEnd()[kind]);
      }
      classes[kind] = numbers.computeIfAbsent(fits, unused -> numbers.size());
      meter.tick(edges.size());
    }
    return classes;
  }

  /** How many of the arc's edges ask for each set of kinds. */
  public Map<BitSet, Integer> kindsOf(Arc arc) {
    Map<BitSet, Integer> counts = new HashMap<>();
    for (int edge : arc.bundle.edges.toIntArray()) {
      boolean[] kinds = edges.get(edge).kindsFrom(arc.from);
      BitSet set = new BitSet();
      IntStream.range(0, kinds.length).filter(kind -> kinds[kind]).forEach(set::set);
      counts.merge(set, 1, Integer::sum);
    }
    return counts;
  }

  public Binding newBinding(Meter meter) {
    return new Layout(size(), edges.size()).newBinding(meter);
  }

  /** For each bundle, the numbers of the spanning conditions that read one of its edges. */
  IntArrayList[] spanningByBundle() {
    IntArrayList[] index = new IntArrayList[bundles.size()];
    Arrays.setAll(index, unused -> new IntArrayList());
    for (int number = 0; number < spanning.size(); number++) {
      for (int edge : spanning.get(number).edges()) {
        index[bundleOfEdge[edge].index].add(number);
      }
    }
    return index;
  }

  private int pair(int a, int b) {
    return Math.min(a, b) * size() + Math.max(a, b);
  }

  private Bundle bundle(int a, int b) {
    Bundle bundle = bundleOfPair.get(pair(a, b));
    if (bundle == null) {
      bundle = new Bundle(bundles.size(), Math.min(a, b), Math.max(a, b));
      bundles.add(bundle);
      bundleOfPair.put(pair(a, b), bundle);
    }
    return bundle;
  }

  /** Puts a condition in the narrowest place that sees all it reads, where it prunes earliest. */
  private void place(Condition condition) {
    int[] on = condition.vertices();
    if (on.length == 1 && condition.edges().length == 0) {
      screens.computeIfAbsent(on[0], unused -> new ArrayList<>()).add(condition.constraint());
      return;
    }
    Bundle home = on.length > 2 ? null : bundleOfPair.get(pair(on[0], on[on.length - 1]));
    for (int edge : condition.edges()) {
      home = bundleOfEdge[edge].equals(home) ? home : null;
    }
    if (home == null) {
      spanning.add(condition);
      return;
    }
    home.conditional = true;
    home.needsReadAhead |= condition.constraint().needsCypher();
    int[] read = condition.edges();
    (read.length == 1 ? conditionsOfEdge.get(read[0]) : home.conditions).add(condition);
  }

  private void linkArcs() {
    int[] degree = new int[size()];
    for (Bundle bundle : bundles) {
      if (bundle.low != bundle.high) {
        degree[bundle.low]++;
        degree[bundle.high]++;
      }
    }
    for (int vertex = 0; vertex < size(); vertex++) {
      arcs[vertex] = new Arc[degree[vertex]];
      neighbours[vertex] = new int[degree[vertex]];
      degree[vertex] = 0;
    }
    for (Bundle bundle : bundles) {
      if (bundle.low != bundle.high) {
        addArc(bundle, bundle.low, bundle.high, degree[bundle.low]++);
        addArc(bundle, bundle.high, bundle.low, degree[bundle.high]++);
      }
    }
  }

  private void addArc(Bundle bundle, int from, int to, int position) {
    boolean plain = bundle.edges.size() == 1 && !bundle.conditional && inducedKinds == null;
    boolean[] kinds = edges.get(bundle.edges.getInt(0)).kindsFrom(from);
    arcs[from][position] = new Arc(arcCount(), from, to, bundle, kinds, plain);
    arcsByIndex.add(arcs[from][position]);
    neighbours[from][position] = to;
  }

  private int[][] indexSpanning() {
    int[] count = new int[size()];
    for (Condition condition : spanning) {
      for (int vertex : condition.vertices()) {
        count[vertex]++;
      }
    }
    int[][] index = new int[size()][];
    for (int vertex = 0; vertex < size(); vertex++) {
      index[vertex] = count[vertex] == 0 ? NO_VERTICES : new int[count[vertex]];
    }
    for (int number = spanning.size() - 1; number >= 0; number--) {
      for (int vertex : spanning.get(number).vertices()) {
        index[vertex][--count[vertex]] = number;
      }
    }
    return index;
  }
}
