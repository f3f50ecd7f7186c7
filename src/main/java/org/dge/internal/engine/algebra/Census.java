package org.dge.internal.engine.algebra;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;

/** Counts the sets of a few nodes whose links form each connected shape. */
public final class Census {
  private static final int OUTGOING = 1;
  private static final int INCOMING = 2;

  /** A shape as a pattern's text, and its count. */
  public record Row(String pattern, long count) {}

  private Census() {}

  /** {@code labelSets} and {@code types} say which nodes and relationships take part. */
  public static List<Row> of(
      Graph graph,
      int size,
      boolean directed,
      boolean[] labelSets,
      boolean[] types,
      int threads,
      Meter meter) {
    long[] nodeMasks = meter.longs(graph.nodeRange());
    Arrays.setAll(nodeMasks, node -> labelSets[graph.labelSet(node)] ? 1 : 0);
    LinkGraph linked =
        new LinkGraph(
            graph,
            nodeMasks,
            (page, node, from, to) -> {
              long mask = 0;
              for (int entry = from; entry < to; entry++) {
                if (types[Kinds.type(page.kind(entry))]) {
                  mask |=
                      !directed
                          ? OUTGOING | INCOMING
                          : Kinds.isOutgoing(page.kind(entry)) ? OUTGOING : INCOMING;
                }
              }
              return mask;
            },
            meter);
    // Absent links are ruled out state by state, so that every term is itself one of the shapes.
    List<Formula> states =
        IntStream.rangeClosed(1, OUTGOING | INCOMING)
            .mapToObj(arrows -> linked.linksWhere(mask -> mask == arrows))
            .toList();
    List<Formula> present =
        linked.links.size == 0
            ? List.of()
            : states.stream().filter(state -> !state.isZero()).toList();
    Bounds bounds = new Bounds(linked.links, meter);
    Basis basis = new Basis(false, meter);
    Evaluator evaluator = new Evaluator(linked.links, linked, threads, meter);
    Map<Term, Long> values = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    for (Shape shape : Shape.all(size, directed)) {
      Term pattern = shape.toTerm(arrows -> states.get(arrows - 1));
      long mappings = 0;
      for (Map.Entry<Term, Long> term : basis.expand(Map.of(pattern, 1L), present).entrySet()) {
        mappings +=
            term.getValue()
                * values.computeIfAbsent(
                    term.getKey(), one -> evaluator.total(requireNonNull(Reducer.total(one))));
      }
      long count = Long.divideUnsigned(mappings, shape.symmetries());
      if (count < 0 || !bounds.fitsUnsigned(pattern)) {
        throw new DgeException(
            "The census could overflow: the graph's hubs allow more than 2^63 mappings of "
                + shape.toPattern()
                + ". Use a smaller size, or leave the hubs out with `labels`.");
      }
      rows.add(new Row(shape.toPattern(), count));
    }
    return rows;
  }
}
