package org.dge.internal.resolve;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.pattern.Builtin;
import org.dge.internal.pattern.Expr;
import org.dge.internal.pattern.LabelExpr;
import org.dge.internal.pattern.Pattern;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.ReadSet;
import org.dge.internal.store.kernel.Scope;
import org.dge.internal.store.kernel.Types;
import org.jspecify.annotations.Nullable;

/** Works out what part of the database a pattern needs. */
public record Coverage(
    Pattern pattern, boolean induced, Bindings bindings, Names names, Types types, Meter meter) {
  public ReadSet needs() {
    List<Elements> given = bindings.all();
    return new ReadSet(
        new Scope(typesNeeded(), labelsOfLoneNodes()),
        labelsRead(),
        given.isEmpty()
            ? -1
            : given.stream()
                .mapToLong(one -> one.nodes().size() + one.relationships().size())
                .sum());
  }

  /** Whether a walk from the given elements comes to all nodes whose relationships matter. */
  public boolean staysNearGiven() {
    return !bindings.all().isEmpty()
        && inConditions(Expr.Connected.class).stream().allMatch(Expr.Connected::isOneHop);
  }

  /** Whether it looks at relationships of a match's nodes that are no part of the match. */
  public boolean readsAllEntries() {
    return induced || !inConditions(Expr.Connected.class).isEmpty();
  }

  /** The keys that conditions read of nodes, and those of relationships. */
  public Map<Boolean, List<String>> properties() {
    return inConditions(Expr.Property.class).stream()
        .collect(
            Collectors.partitioningBy(
                property -> property.element().isNode(),
                Collectors.mapping(
                    Expr.Property::key,
                    Collectors.collectingAndThen(Collectors.toSet(), List::copyOf))));
  }

  private <T extends Expr> List<T> inConditions(Class<T> kind) {
    List<T> found = new ArrayList<>();
    Stream.concat(
            pattern.conditions().stream(),
            pattern.outputs().stream()
                .map(Pattern.Output::value)
                .filter(value -> !(value instanceof Expr.Variable)))
        .forEach(
            condition ->
                condition.walk(
                    part -> {
                      if (kind.isInstance(part)) {
                        found.add(kind.cast(part));
                      }
                    }));
    return found;
  }

  private @Nullable Set<Integer> labelsRead() {
    List<LabelExpr> tests = new ArrayList<>();
    pattern.allNodes().forEach(node -> tests.add(node.labels()));
    inConditions(Expr.HasLabels.class).forEach(test -> tests.add(test.labels()));
    inConditions(Expr.Foreign.class).stream()
        .map(Expr.Foreign::labels)
        .filter(Objects::nonNull)
        .forEach(tests::add);
    Set<String> read = new HashSet<>();
    if (!tests.stream().allMatch(test -> test.addNamesTo(read))
        || inConditions(Expr.Operation.class).stream()
            .anyMatch(call -> Builtin.calledBy(call) == Builtin.LABELS)) {
      return null;
    }
    return read.stream().map(names::label).filter(label -> label >= 0).collect(Collectors.toSet());
  }

  private @Nullable Set<Integer> typesNeeded() {
    Set<LabelExpr> expressions = new HashSet<>();
    pattern.allRelationships().forEach(relationship -> expressions.add(relationship.types()));
    inConditions(Expr.Connected.class).forEach(connected -> expressions.add(connected.types()));
    if (induced) {
      expressions.add(LabelExpr.UNRESTRICTED);
    }
    Set<Integer> needed = new HashSet<>();
    for (LabelExpr expression : expressions) {
      Set<Integer> accepted = types.accepted(expression);
      if (accepted == null) {
        return null;
      }
      needed.addAll(accepted);
      meter.tick(256);
    }
    return needed;
  }

  /** Other nodes come into the snapshot with their relationships. */
  private @Nullable Set<Integer> labelsOfLoneNodes() {
    boolean[] linked = new boolean[pattern.nodes().size()];
    for (Pattern.Relationship relationship : pattern.relationships()) {
      linked[relationship.start()] = true;
      linked[relationship.end()] = true;
    }
    for (Pattern.Repeat repeat : pattern.repeats()) {
      linked[repeat.left()] |= repeat.min() > 0;
      linked[repeat.right()] |= repeat.min() > 0;
    }
    // Where a part is left out, its two ends are one node, which needs only one end's cover.
    for (Pattern.Repeat repeat : pattern.repeats()) {
      boolean leftCovered =
          linked[repeat.left()] || pattern.nodes().get(repeat.left()).labels().cover() != null;
      boolean rightCovered =
          linked[repeat.right()] || pattern.nodes().get(repeat.right()).labels().cover() != null;
      if (leftCovered != rightCovered) {
        linked[leftCovered ? repeat.right() : repeat.left()] = true;
      }
    }
    Set<Integer> needed = new HashSet<>();
    for (int vertex = 0; vertex < linked.length; vertex++) {
      List<String> cover =
          linked[vertex] ? List.of() : pattern.nodes().get(vertex).labels().cover();
      if (cover == null) {
        return null;
      }
      cover.forEach(label -> needed.add(names.label(label)));
    }
    needed.remove(-1);
    return needed;
  }
}
