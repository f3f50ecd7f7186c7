package org.dge.internal.procedure;

import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.dge.internal.expression.Conditions;
import org.dge.internal.graph.Graph;
import org.dge.internal.graph.Kinds;
import org.dge.internal.graph.Page;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Fields;
import org.dge.internal.pattern.GraphNames;
import org.dge.internal.pattern.ListRules;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.OptionalPartExpander;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Edge;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Problem;
import org.dge.internal.resolve.Options;
import org.dge.internal.resolve.Request;
import org.dge.internal.resolve.UnknownNames;
import org.dge.internal.resolve.Variant;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;

/**
 * What a pattern says that its writer is unlikely to mean, as sentences with their mends. They tell
 * only of what the caller can see.
 */
final class Warnings {
  /** Parallel relationships that are rarer than this are not looked for. */
  private static final int MOST_ENTRIES = 1 << 22;

  private final Pattern pattern;
  private final Request request;
  private final Options options;
  private final Set<String> found = new LinkedHashSet<>();

  private Warnings(Matching matching) {
    this.pattern = matching.pattern();
    this.request = matching.request();
    this.options = request.options();
  }

  static List<String> of(Matching matching, List<Part> parts) {
    Warnings warnings = new Warnings(matching);
    Part fullest = parts.get(parts.size() - 1);
    warnings.addFaults(fullest);
    warnings.found.addAll(SameNodes.of(fullest.variant()));
    if (!fullest.variant().pattern().repeats().isEmpty()) {
      fullest.text().unpruned().forEach(warnings::addUnpruned);
    }
    warnings.addOnChoices(fullest.variant());
    return List.copyOf(warnings.found);
  }

  /** Those that {@code strict} refuses. */
  static List<String> faults(Matching matching, List<Part> parts) {
    Warnings warnings = new Warnings(matching);
    warnings.addFaults(parts.get(parts.size() - 1));
    return List.copyOf(warnings.found);
  }

  private void addFaults(Part fullest) {
    addUnknownNames();
    // A rewording has comparisons that nobody wrote.
    Pattern written =
        ListRules.apply(OptionalPartExpander.fullest(pattern, request.meter()), true, null);
    found.addAll(fullest.variant().conditions().doubts(written));
  }

  private void addUnknownNames() {
    GraphNames named = new GraphNames();
    named.types().addAll(requireNonNullElse(options.relationshipTypes(), List.of()));
    pattern.allNodes().forEach(node -> node.labels().addNamesTo(named.labels()));
    pattern.allRelationships().forEach(link -> link.types().addNamesTo(named.types()));
    for (Expr condition : pattern.conditions()) {
      condition.walk(
          part -> {
            if (part instanceof Expr.HasLabels test) {
              test.labels().addNamesTo(named.labels());
            } else if (part instanceof Expr.Connected link) {
              link.types().addNamesTo(named.types());
            } else if (part instanceof Expr.Foreign foreign) {
              named.addAll(foreign.source().graphNames());
            }
          });
    }
    UnknownNames unknown = new UnknownNames(request.sources().names(), request.meter());
    found.addAll(unknown.labels(named.labels()));
    found.addAll(unknown.types(named.types()));
    found.addAll(unknown.labelsOrTypes(named.labelsOrTypes()));
    found.addAll(unknown.propertyKeys(named.keys()));
  }

  private void addUnpruned(Conditions.Described condition) {
    Expr expr = condition.expr();
    if (!expr.readsLists() && expr.elements().stream().allMatch(Element::isFixed)) {
      return;
    }
    String mend =
        condition.constraint() == null
            ? "Only Cypher can evaluate it. Split it, so that each subquery or function reads one"
                + " node or relationship, as in `all(x IN p WHERE ...)`."
            : expr.has(
                    part ->
                        part.as(Operator.REDUCE) != null || part.as(Operator.ALL_REDUCE) != null)
                ? "`allReduce(total = ..., x IN p | ..., <test>)` prunes where the test must hold"
                    + " after every step, and its start is known before the path."
                : "What must hold at every step prunes when written as `all(x IN p WHERE ...)`, or"
                    + " for neighbours as `all(i IN range(1, size(p) - 1) WHERE p[i - 1].k <"
                    + " p[i].k)`.";
    found.add(
        "`"
            + Fields.shorten(condition.text())
            + "` is tested only on whole matches, so it prunes nothing on the path. "
            + mend);
  }

  private void addOnChoices(Variant variant) {
    if (options.allRelationships()) {
      if (options.distinct() != Options.Distinct.NONE) {
        found.add(
            "`distinct` keeps one rotation of each match, so `allRelationships` misses the choices"
                + " of relationships that fit only the others. Leave out `distinct` to get them"
                + " all.");
      }
      return;
    }
    Pattern own = variant.pattern();
    Problem problem = variant.problem();

    List<Edge> edges =
        Stream.concat(
                problem.edges().stream(),
                problem.repeats().stream().flatMap(repeat -> repeat.hops().stream()))
            .toList();
    Set<BitSet> tried = new HashSet<>();
    for (int index = 0; index < edges.size() && request.graph().traits().parallel(); index++) {
      Pattern.Relationship link = own.allRelationships().get(index);
      if (tried.add(Kinds.set(edges.get(index).fromStart()))
          && hasParallel(edges.get(index).fromStart())) {
        found.add(
            "Parallel relationships that fit `"
                + link.toText()
                + "` are merged into one row, so a sum or a count over the rows comes out short."
                + " `allRelationships: true` gives a row for each.");
        return;
      }
    }
  }

  private boolean hasParallel(boolean[] kinds) {
    Graph graph = request.graph();
    long entries = 0;
    for (int node = 0; node < graph.nodeRange() && entries < MOST_ENTRIES; node++) {
      Page page = graph.page(node);
      int last = -1;
      for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
        if (kinds[page.kind(entry)] && page.neighbour(entry) == last) {
          return true;
        }
        last = kinds[page.kind(entry)] ? page.neighbour(entry) : last;
      }
      entries += graph.degree(node) + 1;
      request.meter().tick(graph.degree(node) + 1);
    }
    return false;
  }
}
