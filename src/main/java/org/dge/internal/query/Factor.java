package org.dge.internal.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Counts;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.Variant;
import org.dge.internal.sets.NodeTable;

/** The matches of a tree that hangs off each node, counted on demand and once. */
final class Factor {
  private final Variant tree;
  private final Graph graph;
  private final Branch root;
  private final int scratch;

  /** A vertex with the edge that leads to it, what both must pass, and the vertices below. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Branch(
      int vertex, int edge, boolean[] kinds, Constraint[] tests, Branch[] below) {}

  /** One thread's counts, each plus one. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Memo(Binding binding, NodeTable[] counts) {}

  /** {@code main} is the variant whose bindings it will be asked with. */
  Factor(Pattern pattern, Variant main) {
    Request request = main.request();
    this.tree =
        new Variant(
            pattern,
            new Request(
                request.options(),
                request.bindings(),
                List.of(),
                request.sources(),
                variant -> List.of()),
            true);
    if (!tree.conditions().loadColumns()) {
      throw new DgeException("The properties of a branch do not fit in memory.");
    }
    this.graph = request.graph();
    this.scratch = main.conditions().newScratch();
    this.root = branch(0, -1, new boolean[0], new ArrayList<>(tree.problem().constraints()));
  }

  /** It follows {@link Counts}. */
  long at(int node, Binding match) {
    if (!(match.scratch(scratch) instanceof Memo memo)) {
      NodeTable[] counts = new NodeTable[tree.problem().vertices().size()];
      Arrays.setAll(counts, vertex -> new NodeTable(graph.nodeRange(), match.meter));
      match.setScratch(scratch, new Memo(tree.problem().layout().newBinding(match.meter), counts));
      return at(node, match);
    }
    memo.binding.nodes[0] = node;
    return Constraint.allHold(root.tests, memo.binding) ? below(root, node, memo) : 0;
  }

  /** Whether a condition has failed with an error, which may or may not have been on a match. */
  boolean sawError() {
    return tree.conditions().sawError();
  }

  private Branch branch(int vertex, int edge, boolean[] kinds, List<Constraint> left) {
    List<Edge> edges = tree.problem().edges();
    List<Element> known =
        edge < 0
            ? List.of(Element.node(0))
            : List.of(
                Element.relationship(edge),
                Element.node(edges.get(edge).start()),
                Element.node(edges.get(edge).end()));
    List<Constraint> tests = left.stream().filter(test -> known.containsAll(test.reads())).toList();
    left.removeAll(tests);
    return new Branch(
        vertex,
        edge,
        kinds,
        tests.toArray(new Constraint[0]),
        IntStream.range(0, edges.size())
            .filter(
                next ->
                    next != edge
                        && (edges.get(next).start() == vertex || edges.get(next).end() == vertex))
            .mapToObj(
                next ->
                    branch(
                        edges.get(next).start() + edges.get(next).end() - vertex,
                        next,
                        edges.get(next).kindsFrom(vertex),
                        left))
            .toArray(Branch[]::new));
  }

  private long below(Branch branch, int node, Memo memo) {
    int known = branch.below.length == 0 ? 2 : memo.counts[branch.vertex].get(node);
    if (known != 0) {
      return known - 1L;
    }
    Page page = graph.page(node);
    Binding binding = memo.binding;
    long product = 1;
    for (int i = 0; i < branch.below.length && product != 0; i++) {
      Branch child = branch.below[i];
      long sum = 0;
      for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
        int next = page.neighbour(entry);
        if (Kinds.fits(child.kinds, page.kind(entry), next == node)) {
          binding.nodes[child.vertex] = next;
          binding.relationships[child.edge] = page.relationship(entry);
          sum =
              Constraint.allHold(child.tests, binding)
                  ? Counts.plus(sum, below(child, next, memo))
                  : sum;
        }
      }
      binding.meter.tick(4 + 2 * graph.degree(node));
      product = Counts.times(product, sum);
    }
    if (product >= 0 && product < Integer.MAX_VALUE) {
      memo.counts[branch.vertex].put(node, (int) product + 1);
    }
    return product;
  }
}
