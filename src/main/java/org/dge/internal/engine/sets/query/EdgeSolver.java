package org.dge.internal.engine.sets.query;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Page;
import org.dge.internal.problem.Binding;

/**
 * Gives edges their own relationships, between the nodes of a {@link Binding}, so that the
 * conditions hold. The caller lays out an agenda, then asks for its solutions one by one.
 *
 * <p>It backtracks only over edges that the agenda chooses. The rest of a bundle is a bipartite
 * matching.
 */
final class EdgeSolver {
  private enum Step {
    CHOOSE,
    TEST,
    COMPLETE
  }

  private static final int NONE = -1;

  private final QueryGraph query;
  private final Binding binding;
  private final Meter meter;
  private final List<Step> steps = new ArrayList<>();
  private final IntArrayList subjects = new IntArrayList();
  private final List<Condition> tests = new ArrayList<>();
  private final IntArrayList bundles = new IntArrayList();
  private final boolean[] edgeListed;
  private final boolean[] bundleListed;

  /** The entry that each edge has, in the page of its bundle's lower vertex. */
  private final int[] entryOf;

  private final int[] runStart;
  private final int[] runEnd;
  private final LongOpenHashSet chosen = new LongOpenHashSet();
  private final IntArrayList queue = new IntArrayList();
  private int[] owner = new int[8];
  private int[] reachedFrom = new int[8];

  EdgeSolver(QueryGraph query, Binding binding, Meter meter) {
    this.query = query;
    this.binding = binding;
    this.meter = meter;
    this.edgeListed = new boolean[query.edges().size()];
    this.entryOf = new int[query.edges().size()];
    this.bundleListed = new boolean[query.bundles.size()];
    this.runStart = new int[query.bundles.size()];
    this.runEnd = new int[query.bundles.size()];
  }

  void clear() {
    for (int i = 0; i < steps.size(); i++) {
      if (steps.get(i) == Step.CHOOSE) {
        edgeListed[subjects.getInt(i)] = false;
      }
    }
    for (int i = 0; i < bundles.size(); i++) {
      bundleListed[bundles.getInt(i)] = false;
    }
    steps.clear();
    subjects.clear();
    tests.clear();
    bundles.clear();
  }

  /** Lists a condition, with the edges that it reads and what their bundles ask. */
  void require(Condition condition) {
    test(condition);
    for (int edge : condition.edges()) {
      require(query.bundleOfEdge[edge]);
    }
  }

  void require(Bundle bundle) {
    if (!bundleListed[bundle.index]) {
      bundleListed[bundle.index] = true;
      bundles.add(bundle.index);
      for (int i = 0; i < bundle.conditions.size(); i++) {
        test(bundle.conditions.get(i));
      }
    }
  }

  /** Ends the agenda so that each choice of relationships is a solution of its own. */
  void chooseTheRest() {
    for (int i = 0; i < bundles.size(); i++) {
      IntArrayList edges = query.bundles.get(bundles.getInt(i)).edges;
      for (int j = 0; j < edges.size(); j++) {
        choose(edges.getInt(j));
      }
    }
  }

  /** Ends the agenda so that the edges not yet listed get any one choice. */
  void completeTheRest() {
    for (int i = 0; i < bundles.size(); i++) {
      add(Step.COMPLETE, bundles.getInt(i));
    }
  }

  /** Finds the first solution for the binding's nodes, and leaves it in the binding. */
  boolean first() {
    if (!chosen.isEmpty()) {
      chosen.clear();
    }
    for (int i = 0; i < bundles.size(); i++) {
      locate(query.bundles.get(bundles.getInt(i)));
    }
    return solve(0, true);
  }

  /** Finds the next solution. The last call must have found one. */
  boolean next() {
    return solve(steps.size() - 1, false);
  }

  /** Whether an entry, seen from the bundle's lower vertex, can serve the edge. */
  boolean serves(int edge, Page page, int entry, int seenFrom) {
    if (!query.edges().get(edge).kindsFrom(seenFrom)[page.kind(entry)]) {
      return false;
    }
    binding.relationships[edge] = page.relationship(entry);
    List<Condition> conditions = query.conditionsOfEdge.get(edge);
    for (int i = 0; i < conditions.size(); i++) {
      if (!conditions.get(i).holds(binding)) {
        return false;
      }
    }
    return true;
  }

  private void test(Condition condition) {
    for (int edge : condition.edges()) {
      choose(edge);
    }
    add(Step.TEST, tests.size());
    tests.add(condition);
  }

  private void choose(int edge) {
    if (!edgeListed[edge]) {
      edgeListed[edge] = true;
      add(Step.CHOOSE, edge);
    }
  }

  private void add(Step step, int subject) {
    steps.add(step);
    subjects.add(subject);
  }

  private void locate(Bundle bundle) {
    int node = binding.nodes[bundle.low];
    int other = binding.nodes[bundle.high];
    Page page = pageOf(bundle);
    runStart[bundle.index] = page.seek(page.start(node), page.end(node), other);
    runEnd[bundle.index] = page.skip(runStart[bundle.index], page.end(node), other);
  }

  private Page pageOf(Bundle bundle) {
    return query.graph().page(binding.nodes[bundle.low]);
  }

  private boolean solve(int step, boolean forward) {
    while (step >= 0 && step < steps.size()) {
      int subject = subjects.getInt(step);
      forward =
          switch (steps.get(step)) {
            case CHOOSE -> advance(subject, forward);
            case TEST -> forward && tests.get(subject).holds(binding);
            case COMPLETE -> forward && complete(query.bundles.get(subject));
          };
      step += forward ? 1 : -1;
      meter.tick(8);
    }
    return forward;
  }

  private boolean advance(int edge, boolean fresh) {
    Bundle bundle = query.bundleOfEdge[edge];
    Page page = pageOf(bundle);
    boolean shared = bundle.edges.size() > 1;
    if (shared && !fresh) {
      chosen.remove(page.relationship(entryOf[edge]));
    }
    int from = fresh ? runStart[bundle.index] : entryOf[edge] + 1;
    for (int entry = from; entry < runEnd[bundle.index]; entry++) {
      meter.tick(2);
      if (serves(edge, page, entry, bundle.low)
          && (!shared || chosen.add(page.relationship(entry)))) {
        entryOf[edge] = entry;
        return true;
      }
    }
    return false;
  }

  private boolean complete(Bundle bundle) {
    int start = runStart[bundle.index];
    int length = runEnd[bundle.index] - start;
    IntArrayList edges = bundle.edges;
    if (length < edges.size()) {
      return false;
    }
    if (owner.length < length) {
      owner = meter.ints(2L * length);
      reachedFrom = meter.ints(2L * length);
    }
    Arrays.fill(owner, 0, length, NONE);
    for (int i = 0; i < edges.size(); i++) {
      if (edgeListed[edges.getInt(i)]) {
        owner[entryOf[edges.getInt(i)] - start] = edges.getInt(i);
      }
    }
    Page page = pageOf(bundle);
    for (int i = 0; i < edges.size(); i++) {
      if (!edgeListed[edges.getInt(i)] && !augment(edges.getInt(i), bundle, page, start, length)) {
        return false;
      }
    }
    for (int i = 0; i < edges.size(); i++) {
      binding.relationships[edges.getInt(i)] = page.relationship(entryOf[edges.getInt(i)]);
    }
    return true;
  }

  /** Finds the edge a relationship by a breadth-first search for an augmenting path. */
  private boolean augment(int root, Bundle bundle, Page page, int start, int length) {
    Arrays.fill(reachedFrom, 0, length, NONE);
    queue.clear();
    queue.add(root);
    for (int head = 0; head < queue.size(); head++) {
      int edge = queue.getInt(head);
      for (int at = 0; at < length; at++) {
        meter.tick(2);
        if (reachedFrom[at] != NONE || !serves(edge, page, start + at, bundle.low)) {
          continue;
        }
        reachedFrom[at] = edge;
        if (owner[at] == NONE) {
          shift(at, root, start);
          return true;
        }
        if (!edgeListed[owner[at]]) {
          queue.add(owner[at]);
        }
      }
    }
    return false;
  }

  private void shift(int free, int root, int start) {
    int edge;
    do {
      edge = reachedFrom[free];
      int vacated = entryOf[edge] - start;
      owner[free] = edge;
      entryOf[edge] = start + free;
      free = vacated;
    } while (edge != root);
  }
}
