package org.dge.internal.procedure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dge.internal.expression.Conditions;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.Operator;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.problem.Constraint;
import org.dge.internal.problem.Element;
import org.dge.internal.problem.Problem;
import org.dge.internal.problem.Starts;
import org.dge.internal.resolve.Variant;
import org.jspecify.annotations.Nullable;

/** Finds two variables that can only be the same node, and so never match. */
final class SameNodes {
  private final Variant variant;
  private final Pattern pattern;
  private final List<String> found = new ArrayList<>();

  private SameNodes(Variant variant) {
    this.variant = variant;
    this.pattern = variant.pattern();
  }

  static List<String> of(Variant variant) {

    SameNodes search = new SameNodes(variant);
    Map<List<Object>, Integer> byKey = new HashMap<>();
    for (int vertex = 0; vertex < search.pattern.nodes().size(); vertex++) {
      int[] bound = variant.problem().vertices().get(vertex).bound();
      Integer other =
          bound == null || bound.length != 1 ? null : byKey.putIfAbsent(List.of(bound[0]), vertex);
      if (other != null) {
        search.add(other, vertex);
      }
    }
    for (Conditions.Described condition : variant.conditions().describe()) {
      Expr.Operation equal = condition.expr().as(Operator.EQUAL);
      List<Element> read = List.copyOf(condition.expr().elements());
      if (equal == null
          || !read.stream().allMatch(element -> element.isNode() && element.isFixed())) {
        continue;
      }
      if (read.size() == 2
          && anonymous(equal.operand(0)).equals(anonymous(equal.operand(1)))
          && search.identifies(equal.operand(0), read)) {
        search.add(read.get(0).index(), read.get(1).index());
      } else if (read.size() == 1) {
        int vertex = read.get(0).index();
        Integer other =
            byKey.putIfAbsent(
                List.of(Set.copyOf(equal.parts().stream().map(SameNodes::anonymous).toList())),
                vertex);
        if (other != null
            && other != vertex
            && search.oneNodeFits(condition.constraint(), vertex, other)) {
          search.add(other, vertex);
        }
      }
    }
    return search.found;
  }

  private static Expr anonymous(Expr expr) {
    return expr.rewrite(part -> part.withElements(element -> Element.node(0)));
  }

  /** Whether no two nodes of these variables have the same value. */
  private boolean identifies(Expr value, List<Element> variables) {
    if (value instanceof Expr.Property property) {
      return pattern.node(variables.get(0)).labels().required().stream()
          .filter(pattern.node(variables.get(1)).labels().required()::contains)
          .flatMap(label -> variant.request().sources().names().onlineIndexes(label, true).stream())
          .anyMatch(index -> index.isUnique() && index.keys().equals(List.of(property.key())));
    }
    return value instanceof Expr.Variable
        || value.argumentOf(Builtin.ID) != null
        || value.argumentOf(Builtin.ELEMENT_ID) != null;
  }

  /** Whether just one node with either vertex's labels passes a condition on the first. */
  private boolean oneNodeFits(@Nullable Constraint condition, int vertex, int other) {
    Problem problem = variant.problem();
    Starts starts = new Starts(problem, variant.request().meter());
    int[] nodes =
        IntStream.of(vertex, other)
            .flatMap(
                one ->
                    LongStream.range(0, starts.size(one))
                        .mapToInt(place -> starts.node(one, place)))
            .sorted()
            .distinct()
            .toArray();
    return condition != null
        && variant
                .request()
                .sources()
                .properties()
                .loading(
                    () ->
                        condition.retain(
                            nodes, problem.layout().newBinding(variant.request().meter())))
                .length
            == 1;
  }

  private void add(int one, int other) {
    found.add(
        name(one)
            + " and "
            + name(other)
            + " can only be the same node, but each variable takes a different one, so nothing"
            + " matches. Write one variable in both places.");
  }

  private String name(int vertex) {
    String key = pattern.nodes().get(vertex).key();
    return key.isEmpty() ? "A node with no name" : "`" + key + "`";
  }
}
