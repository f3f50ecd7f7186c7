package org.dge.internal.subgraphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.dge.internal.control.Meter;
import org.dge.internal.control.Phase;
import org.dge.internal.engine.sets.filter.Candidates;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Induced;
import org.dge.internal.problem.Problem;
import org.jspecify.annotations.Nullable;

/**
 * Tries every way to fill an obligation's places, and for each that is open, looks for one whole
 * match. Twins share their lists of candidates and take them in rising order, so a star or a clique
 * fails as soon as a list is too short. A dead end jumps back to the latest of its causes.
 */
final class TwinSearch {
  /** In place of the causes of a failure. */
  private static final long FOUND = Long.MIN_VALUE;

  private static final int DEEPEST_BIT = Long.SIZE - 2;

  private final Graph graph;
  private final Candidates candidates;
  private final Obligation obligation;
  private final Meter meter;
  private final Binding binding;
  private final TwinOrder order;
  private final Level[] levels;
  private final List<Link> links = new ArrayList<>();
  private final List<Link> obligationLinks = new ArrayList<>();
  private final int[] firstEntries;
  private final boolean @Nullable [] inducedKinds;

  /** For each node, one more than the depth that holds it. */
  private final int[] holders;

  private boolean witnessed;
  private boolean refuted;

  /** What is done at one depth. */
  @SuppressWarnings("NullAway.Init") // The search's constructor gives each its list.
  private static final class Level {
    CandidateList list;
    final List<CandidateList> narrowed = new ArrayList<>();
    final List<Constraint> tests = new ArrayList<>();

    /** The edges to earlier vertices, by their depths. */
    final Map<Integer, Link> back = new TreeMap<>();

    /** The depth of the twin that must have a lower node, or -1. */
    int above = -1;

    /** The twins that will take higher nodes of the same list. */
    int followers;
  }

  private record Narrowing(CandidateList wider, int depth) {}

  /** {@code twins} has an equal number for the vertices that can swap while all else stays. */
  TwinSearch(
      Problem problem, Candidates candidates, int[] twins, Obligation obligation, Meter meter) {
    Induced induced = problem.find(Induced.class);
    this.graph = problem.graph();
    this.candidates = candidates;
    this.obligation = obligation;
    this.meter = meter;
    this.binding = problem.layout().newBinding(meter);
    this.order = new TwinOrder(problem, candidates, obligation.reads(), meter);
    this.inducedKinds = induced == null ? null : induced.kinds();
    this.holders = meter.ints(graph.nodeRange());
    this.levels = new Level[twins.length];
    Arrays.setAll(levels, depth -> new Level());
    addLinks(problem);
    this.firstEntries = new int[obligationLinks.size()];
    addLists(twins);
    orderTwins(twins);
    for (Constraint constraint : problem.required()) {
      if (constraint.reads().size() > 1) {
        levels[constraint.reads().stream().mapToInt(this::depthOf).max().orElseThrow()].tests.add(
            constraint);
      }
    }
  }

  /** Whether each edge can choose its relationship without a look at anything else. */
  static boolean suits(Problem problem) {
    Set<Set<Integer>> pairs = new HashSet<>();
    return problem.edges().stream()
            .allMatch(
                edge -> edge.start() != edge.end() && pairs.add(Set.of(edge.start(), edge.end())))
        && problem.required().stream()
            .allMatch(
                one ->
                    one instanceof Induced
                        || (one.readsWhole() == Constraint.Whole.NOTHING
                            && (one.reads().size() == 1
                                || (!one.reads().isEmpty() && !one.readsRelationships()))));
  }

  void run(Consumer<Binding> witnesses) {
    meter.guard().enterPhase(Phase.SEARCHING);
    enumerate(0, witnesses);
  }

  /** A set of depths is a word, in which the deepest share one bit. */
  static long bit(int depth) {
    return 1L << Math.min(depth, DEEPEST_BIT);
  }

  private void addLinks(Problem problem) {
    for (int index = 0; index < problem.edges().size(); index++) {
      Edge edge = problem.edges().get(index);
      boolean forwards = order.depthOf[edge.start()] < order.depthOf[edge.end()];
      Link link = new Link(problem, index, forwards ? edge.start() : edge.end());
      levels[order.depthOf[link.to]].back.put(order.depthOf[link.from], link);
      (obligation.reads().contains(Element.relationship(index)) ? obligationLinks : links)
          .add(link);
      meter.tick(8 * problem.required().size());
    }
  }

  private void addLists(int[] twins) {
    Map<Integer, CandidateList> whole = new HashMap<>();
    Map<Narrowing, CandidateList> narrowed = new HashMap<>();
    for (int depth = 0; depth < levels.length; depth++) {
      int vertex = order.vertices[depth];
      CandidateList list =
          whole.computeIfAbsent(
              twins[vertex],
              unused -> new CandidateList(candidates.nodes(vertex), candidates.members(vertex)));
      for (Link link : levels[depth].back.values()) {
        int earlier = order.depthOf[link.from];
        list =
            narrowed.computeIfAbsent(
                new Narrowing(list, earlier),
                key -> {
                  boolean ascends = earlier > order.gate && twins[link.from] == twins[vertex];
                  CandidateList made = new CandidateList(key.wider, link, bit(earlier), ascends);
                  levels[earlier].narrowed.add(made);
                  return made;
                });
        list.takers++;
      }
      levels[depth].list = list;
    }
  }

  /** Within the obligation, only the two ends of its one edge can swap and leave it the same. */
  private void orderTwins(int[] twins) {
    Map<Integer, Integer> later = new HashMap<>();
    for (int depth = levels.length - 1; depth > order.gate; depth--) {
      Integer next = later.put(twins[order.vertices[depth]], depth);
      if (next != null) {
        levels[next].above = depth;
        levels[depth].followers = levels[next].followers + 1;
      }
    }
    if (obligationLinks.size() == 1) {
      Link link = obligationLinks.get(0);
      if (twins[link.from] == twins[link.to]
          && !obligation.reads().contains(Element.node(link.from))
          && !obligation.reads().contains(Element.node(link.to))) {
        levels[order.depthOf[link.to]].above = order.depthOf[link.from];
      }
    }
  }

  /**
   * Fills the obligation's places from this depth on in every way. Returns false once it is met.
   */
  private boolean enumerate(int depth, Consumer<Binding> witnesses) {
    if (depth > order.gate) {
      return offerChoices(witnesses);
    }
    Level level = levels[depth];
    CandidateList list = level.list;
    boolean goesOn = true;
    for (int place = first(level); place < list.size && goesOn; place++) {
      int node = list.nodes[place];
      if (objections(depth, node) == 0) {
        holders[node] = depth + 1;
        // At the gate, the lists wait until the obligation is known to be open.
        goesOn = (depth < order.gate && narrow(depth) != 0) || enumerate(depth + 1, witnesses);
        holders[node] = 0;
      }
    }
    return goesOn;
  }

  /**
   * Edges choose independently, so one mapping serves every choice of the obligation's
   * relationships, and it is enough to vary them one at a time.
   */
  private boolean offerChoices(Consumer<Binding> witnesses) {
    witnessed = false;
    refuted = false;
    for (int i = 0; i < firstEntries.length; i++) {
      firstEntries[i] = chooseFirst(obligationLinks.get(i));
    }
    offer(witnesses);
    for (int i = 0; i < firstEntries.length; i++) {
      Link link = obligationLinks.get(i);
      int from = binding.nodes[link.from];
      int to = binding.nodes[link.to];
      Page page = graph.page(from);
      int end = page.end(from);
      int entry = firstEntries[i];
      int chosen = binding.relationships[link.edge];
      while (!refuted && (entry = link.next(page, entry + 1, end, to, binding)) >= 0) {
        offer(witnesses);
      }
      binding.relationships[link.edge] = chosen;
    }
    return !(witnessed && obligation.isMet().getAsBoolean());
  }

  private void offer(Consumer<Binding> witnesses) {
    meter.tick(16);
    if (!obligation.isOpen().test(binding)) {
      return;
    }
    if (!witnessed) {
      witnessed = (order.gate < 0 || narrow(order.gate) == 0) && complete(order.gate + 1) == FOUND;
      refuted = !witnessed;
      if (refuted) {
        return;
      }
      links.forEach(this::chooseFirst);
    }
    witnesses.accept(binding);
  }

  /** Returns the entry that it has chosen. */
  private int chooseFirst(Link link) {
    return link.chooseFirst(graph.page(binding.nodes[link.from]), binding);
  }

  /** Places the vertices from this depth on, or returns the depths that are to blame. */
  private long complete(int depth) {
    if (depth == levels.length) {
      return FOUND;
    }
    Level level = levels[depth];
    CandidateList list = level.list;
    long causes = list.causes | (level.above < 0 ? 0 : bit(level.above));
    for (int place = first(level); place < list.size - level.followers; place++) {
      int node = list.nodes[place];
      long failure = objections(depth, node);
      if (failure == 0) {
        holders[node] = depth + 1;
        failure = narrow(depth);
        failure = failure == 0 ? complete(depth + 1) : failure;
        holders[node] = 0;
        if (failure == FOUND || (failure & bit(depth)) == 0) {
          return failure;
        }
      }
      causes |= failure;
    }
    return causes;
  }

  private int first(Level level) {
    return level.above < 0 ? 0 : level.list.after(binding.nodes[order.vertices[level.above]]);
  }

  /** Puts the node in its place, and returns the depths that speak against it, or 0. */
  private long objections(int depth, int node) {
    int vertex = order.vertices[depth];
    meter.tick(16);
    binding.nodes[vertex] = node;
    if (holders[node] != 0) {
      return bit(depth) | bit(holders[node] - 1);
    } else if (!candidates.members(vertex).contains(node)) {
      return bit(depth);
    }
    for (Constraint test : levels[depth].tests) {
      if (!test.holds(binding)) {
        return test.reads().stream()
            .mapToLong(read -> bit(depthOf(read)))
            .reduce(0, (a, b) -> a | b);
      }
    }
    for (int earlier = 0; inducedKinds != null && earlier <= depth; earlier++) {
      if (hasLeftover(earlier, depth, inducedKinds)) {
        return bit(depth) | bit(earlier);
      }
    }
    return 0;
  }

  private boolean hasLeftover(int earlier, int depth, boolean[] kinds) {
    Link link = levels[depth].back.get(earlier);
    int from = binding.nodes[order.vertices[earlier]];
    int to = binding.nodes[order.vertices[depth]];
    Page page = graph.page(from);
    int end = page.end(from);
    for (int entry = page.seek(page.start(from), end, to);
        entry < end && page.neighbour(entry) == to;
        entry++) {
      meter.tick(4);
      if (kinds[page.kind(entry)] && (link == null || !link.kinds[page.kind(entry)])) {
        return true;
      }
    }
    return false;
  }

  /** Returns the causes of a list that has become too short, or 0. */
  private long narrow(int depth) {
    for (CandidateList list : levels[depth].narrowed) {
      if (!list.narrow(graph, binding)) {
        return list.causes;
      }
    }
    return 0;
  }

  private int depthOf(Element vertex) {
    return order.depthOf[vertex.index()];
  }
}
