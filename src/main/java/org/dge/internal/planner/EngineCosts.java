package org.dge.internal.planner;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.engine.walk.WalkPlan;
import org.dge.internal.engine.walk.step.Step;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.MatchDemand;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Touching;

/**
 * What a fixed pattern costs as a walk and as a search over sets, both in entries scanned. The sets
 * are priced along the walk's own steps, so that an error in a fan-out falls on both alike.
 *
 * <p>The sets pay for a filter, and test each candidate that a walk would seek past. In return they
 * close a ring by an intersection, and count a tree without visiting it.
 */
final class EngineCosts {
  private static final double FILTER_SETUP = 4096;

  // For each entry that the filter reads, by what it must test there.
  private static final double FILTERED_BY_STRUCTURE = 8;
  private static final double FILTERED_BY_NODES = 16;
  private static final double FILTERED_BY_RELATIONSHIPS = 48;

  // Assigning a vertex narrows sets, which get sparser and miss the cache as the graph grows.
  private static final double CHEAPEST_ASSIGNMENT = 32;
  private static final double DEAREST_ASSIGNMENT = 192;
  private static final double ASSIGNMENT_PER_NODE = 1.0 / 512;

  private static final double INTERSECTED_ENTRY = 0.25;
  private static final double NODE_TEST = 8;
  private static final double CHOICE_OF_RELATIONSHIPS = 16;

  /** The sets choose the relationships anew for each test, and their order takes no note of it. */
  private static final double RELATIONSHIP_TEST = 512;

  /** The matches may be so many times fewer than estimated, which puts off reaching a limit. */
  private static final double MOST_OVERESTIMATE = 64;

  /**
   * Rings close far more often than the estimates say, which go by chance. With nothing else to
   * prune by, a walk pays for that about so many times with each ring.
   */
  private static final double CLUSTERING = 4;

  /** Only conditions keep a longer walk from thrashing where its estimates have gone wrong. */
  private static final int MOST_EDGES_WITHOUT_CONDITIONS = 6;

  private final Problem problem;
  private final MatchDemand wanted;
  private final boolean hasTests;
  private final double nodes;
  private final double relationships;

  /** For each edge, what the filter pays for one of its entries. */
  private final double[] filtered;

  /**
   * The vertices of the conditions that reach beyond one linked pair, which only the search can
   * test, and whether any on those vertices reads a relationship.
   */
  private final Map<BitSet, Boolean> spanning = new HashMap<>();

  EngineCosts(Problem problem, List<Constraint> conditions, MatchDemand wanted) {
    this.problem = problem;
    this.wanted = wanted;
    this.nodes = Math.max(1, problem.graph().nodeRange());
    this.relationships = (double) problem.graph().traits().relationships();
    for (Constraint condition : conditions) {
      if (isTestedOften(condition)) {
        spanning.merge(verticesOf(condition), condition.readsRelationships(), Boolean::logicalOr);
      }
    }
    this.hasTests = !spanning.isEmpty();
    this.filtered =
        problem.edges().stream()
            .map(edge -> spanning.get(ends(edge)))
            .mapToDouble(
                test ->
                    test == null
                        ? FILTERED_BY_STRUCTURE
                        : test ? FILTERED_BY_RELATIONSHIPS : FILTERED_BY_NODES)
            .toArray();
    problem.edges().forEach(edge -> spanning.remove(ends(edge)));
  }

  /**
   * Whether a walk is worth drafting, which also loads what it would read. The sets fall far behind
   * only by their tests, or by filtering once for each place that can touch.
   */
  static boolean walkCanWin(Problem problem, List<Constraint> conditions) {
    // Cypher should compute its values for the few elements that a filter leaves.
    boolean needsCypher = conditions.stream().anyMatch(Constraint::needsCypher);
    for (Constraint condition : conditions) {
      if (isTestedOften(condition)
          && (condition.reads().size() == 1
              ? !needsCypher
              : (condition.readsRelationships() || !condition.needsCypher()))) {
        return true;
      }
    }
    return problem.find(Touching.class) != null
        && problem.edges().size() <= MOST_EDGES_WITHOUT_CONDITIONS;
  }

  double ofWalk(Plan walk) {
    int rings = Math.max(0, problem.edges().size() - problem.vertices().size() + 1);
    return WalkPlanner.cost(walk)
        * shareSearched(walk)
        * (hasTests ? 1 : Math.pow(CLUSTERING, rings));
  }

  double ofSets(Plan walk) {
    // The places that can touch share one filter, where theirs would together read more.
    return FILTER_SETUP
        + Math.min(
            walk.walks().stream().mapToDouble(this::filter).sum(),
            relationships * Arrays.stream(filtered).sum())
        + walk.walks().stream().mapToDouble(this::search).sum() * shareSearched(walk);
  }

  /** The sets test a single node once, and treat an absent edge as structure. */
  private static boolean isTestedOften(Constraint condition) {
    return (condition.reads().size() > 1 || condition.readsRelationships())
        && condition.absentEdge() == null;
  }

  private BitSet verticesOf(Constraint condition) {
    BitSet vertices = new BitSet();
    for (Element element : condition.reads()) {
      if (element.isNode()) {
        vertices.set(element.index());
      } else {
        vertices.or(ends(problem.edges().get(element.index())));
      }
    }
    return vertices;
  }

  /** The filter spreads from the same start, unhindered by conditions, but reads no entry twice. */
  private double filter(WalkPlan walk) {
    double cost = 0;
    double reached = 0;
    double fanOut = 1;
    for (Step step : walk.steps()) {
      if (step.kind() == Step.Kind.START) {
        reached = Math.max(reached, step.estimate().survivors());
      } else {
        fanOut = closes(step) ? fanOut : Math.max(1, step.estimate().scanned());
        reached = Math.min(relationships, reached * fanOut);
        for (Element element : step.move().standsFor()) {
          cost += element.isNode() ? 0 : reached * filtered[element.index()];
        }
      }
    }
    return cost;
  }

  private double search(WalkPlan walk) {
    double assignment =
        Math.max(CHEAPEST_ASSIGNMENT, Math.min(DEAREST_ASSIGNMENT, nodes * ASSIGNMENT_PER_NODE));
    List<Step> steps = walk.steps();
    BitSet bound = new BitSet();
    double visiting = 0;
    double counting = 0;
    // The share of the walk's partial matches that differ in a node, and not just in relationships.
    double distinct = 1;
    for (int index = 0; index < steps.size(); ) {
      Step.Estimate step = steps.get(index).estimate();
      int vertex = steps.get(index++).move().vertex();
      bound.set(vertex);
      double closing = 1;
      int rings = 0;
      for (; index < steps.size() && closes(steps.get(index)); index++, rings++) {
        closing *= steps.get(index).estimate().survivors();
      }
      double arrivals = step.arrivals() * distinct;
      double candidates = arrivals * Math.min(nodes, step.scanned());
      visiting += arrivals * assignment + candidates * rings * INTERSECTED_ENTRY;
      List<Boolean> due = dueAt(vertex, bound);
      if (due.contains(true)) {
        visiting += step.arrivals() * step.scanned() * closing * RELATIONSHIP_TEST;
      } else if (!due.isEmpty()) {
        visiting += candidates * closing * NODE_TEST;
      }
      distinct *= nodes / Math.max(nodes, step.survivors());
      // What follows the last ring or test is a tree, whose repeated parts a count remembers.
      counting =
          (rings > 0 || !due.isEmpty())
              ? visiting
              : counting + Math.min(arrivals, relationships) * assignment;
    }
    if (wanted.everyChoice()) {
      return visiting + matches(walk) * CHOICE_OF_RELATIONSHIPS;
    }
    return wanted.use() == MatchDemand.Use.TOTALS ? counting : visiting + matches(walk) * distinct;
  }

  /** The conditions that can be tested once this vertex is bound, as in {@link #spanning}. */
  private List<Boolean> dueAt(int vertex, BitSet bound) {
    return spanning.entrySet().stream()
        .filter(test -> test.getKey().get(vertex) && test.getKey().stream().allMatch(bound::get))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** A limit ends either search early, but not the filter. */
  private double shareSearched(Plan walk) {
    double matches = walk.walks().stream().mapToDouble(EngineCosts::matches).sum();
    return wanted.isLimited() && wanted.reads().isEmpty()
        ? Math.min(1, MOST_OVERESTIMATE * (double) wanted.limit() / Math.max(1, matches))
        : 1;
  }

  private static double matches(WalkPlan walk) {
    Step.Estimate last = walk.steps().get(walk.steps().size() - 1).estimate();
    return last.arrivals() * last.survivors();
  }

  private static boolean closes(Step step) {
    return step.move().vertex() == Step.NONE;
  }

  private static BitSet ends(Edge edge) {
    BitSet ends = new BitSet();
    ends.set(edge.start());
    ends.set(edge.end());
    return ends;
  }
}
