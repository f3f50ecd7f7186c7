package org.dge.internal.engine.sets;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.engine.sets.RandomProblem.Link;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Layout;
import org.dge.support.Unguarded;

/** Solves a {@link RandomProblem} straight from the definition, sharing no code with the engine. */
final class BruteForce {
  private final RandomProblem problem;
  private final int[] nodes;
  private final Binding binding;
  private final Map<List<Integer>, Long> matches = new HashMap<>();

  private BruteForce(RandomProblem problem) {
    this.problem = problem;
    this.nodes = new int[problem.vertexLabels.size()];
    this.binding = new Layout(nodes.length, problem.edges.size()).newBinding(Unguarded.meter());
  }

  /** Each node mapping, with its number of choices of relationships. */
  static Map<List<Integer>, Long> solve(RandomProblem problem) {
    BruteForce search = new BruteForce(problem);
    search.assign(0);
    return search.matches;
  }

  private void assign(int vertex) {
    if (vertex == nodes.length) {
      long choices = problem.induced && hasLeftover() ? 0 : countChoices(0);
      if (choices > 0) {
        matches.put(Arrays.stream(binding.nodes).boxed().toList(), choices);
      }
      return;
    }
    for (int node = 0; node < problem.nodeLabels.size(); node++) {
      nodes[vertex] = node;
      binding.nodes[vertex] = problem.nodeOf(node);
      if (isAllowed(vertex, node)) {
        assign(vertex + 1);
      }
    }
  }

  private boolean isAllowed(int vertex, int node) {
    int label = problem.vertexLabels.get(vertex);
    int lower = problem.orderedAfter[vertex];
    if ((label >= 0 && label != problem.nodeLabels.get(node))
        || (lower >= 0 && nodes[lower] > node)
        || isMatched(node, vertex)) {
      return false;
    }
    for (Link edge : problem.edges) {
      if (Math.max(edge.start(), edge.end()) == vertex
          && problem.relationships.stream().noneMatch(link -> fits(edge, link))) {
        return false;
      }
    }
    return true;
  }

  private boolean isMatched(int node, int vertices) {
    for (int vertex = 0; vertex < vertices; vertex++) {
      if (nodes[vertex] == node) {
        return true;
      }
    }
    return false;
  }

  private long countChoices(int edge) {
    if (edge == problem.edges.size()) {
      return problem.conditions.stream().allMatch(condition -> condition.holds(binding)) ? 1 : 0;
    }
    long choices = 0;
    for (int id = 0; id < problem.relationships.size(); id++) {
      boolean free = fits(problem.edges.get(edge), problem.relationships.get(id));
      for (int earlier = 0; earlier < edge; earlier++) {
        free &= binding.relationships[earlier] != id;
      }
      if (free) {
        binding.relationships[edge] = id;
        choices += countChoices(edge + 1);
      }
    }
    return choices;
  }

  private boolean hasLeftover() {
    return problem.relationships.stream()
        .filter(
            link -> isMatched(link.start(), nodes.length) && isMatched(link.end(), nodes.length))
        .anyMatch(link -> problem.edges.stream().noneMatch(edge -> fits(edge, link)));
  }

  private boolean fits(Link edge, Link link) {
    int start = nodes[edge.start()];
    int end = nodes[edge.end()];
    return (edge.type() < 0 || edge.type() == link.type())
        && ((link.start() == start && link.end() == end)
            || (!edge.directed() && link.start() == end && link.end() == start));
  }
}
