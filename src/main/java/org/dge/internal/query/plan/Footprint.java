package org.dge.internal.query.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Exprs;
import org.dge.internal.query.tree.Fn;
import org.dge.internal.query.tree.Link;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.dge.internal.store.kernel.Names;
import org.dge.internal.store.kernel.ReadSet;
import org.dge.internal.store.kernel.Scope;
import org.dge.internal.store.kernel.Types;

/**
 * What a pipeline reads of the database.
 *
 * @param keys the properties that it is known to read of nodes, under true, and of relationships
 */
public record Footprint(ReadSet needs, Map<Boolean, List<String>> keys) {
  /** With {@code outsiders}, any node may come from a parameter or from Cypher. */
  public static Footprint of(Operator.Branch branch, boolean outsiders, Names names) {
    List<Operator> body = branch.body();
    int late = body.size();
    while (late > 0 && body.get(late - 1) instanceof Operator.Project) {
      late--;
    }
    // What only the last few rows read comes from the store.
    boolean isCut =
        late > 0 && body.get(late - 1) instanceof Operator.Top top && top.limit() != null;
    List<Operator> all = new ArrayList<>(body);
    all.add(new Operator.Filter(Fn.LIST.of(branch.results())));
    Types resolver = new Types(names, null);
    Set<Integer> types = new HashSet<>();
    Set<String> labels = new HashSet<>();
    boolean anyType = false;
    boolean anyNode = outsiders;
    for (Operator operator : Operator.allIn(all)) {
      if (operator instanceof Operator.Match match) {
        for (Link.Hop hop : match.links().stream().flatMap(link -> link.hops().stream()).toList()) {
          Set<Integer> accepted = resolver.accepted(hop.types());
          anyType |= accepted == null;
          types.addAll(accepted == null ? Set.of() : accepted);
        }
        anyNode |= !addLoneNodes(match, labels);
      }
    }
    Set<Integer> tokens =
        labels.stream().map(names::label).filter(token -> token >= 0).collect(Collectors.toSet());
    return new Footprint(
        new ReadSet(new Scope(anyType ? null : types, anyNode ? null : tokens), null, -1),
        keysIn(Operator.allIn(isCut ? body.subList(0, late) : all)));
  }

  public Footprint and(Footprint other) {
    Map<Boolean, List<String>> both = new HashMap<>(keys);
    other.keys.forEach(
        (ofNode, names) ->
            both.merge(
                ofNode,
                names,
                (one, more) -> Stream.concat(one.stream(), more.stream()).distinct().toList()));
    return new Footprint(needs.and(other.needs), both);
  }

  /** Adds labels for the nodes that need have no relationship. Returns false if some has none. */
  private static boolean addLoneNodes(Operator.Match match, Set<String> labels) {
    Set<Symbol> covered = new HashSet<>(match.taken());
    match.links().stream()
        .filter(link -> link.min() > 0)
        .forEach(link -> covered.addAll(List.of(link.from(), link.to())));
    spread(match, covered);
    for (Expr test : match.conditions()) {
      List<String> cover = test instanceof Expr.HasLabels own ? own.labels().cover() : null;
      if (cover != null
          && test.operand(0) instanceof Expr.Ref ref
          && match.nodes().contains(ref.symbol())
          && covered.add(ref.symbol())) {
        labels.addAll(cover);
        spread(match, covered);
      }
    }
    return covered.containsAll(match.nodes());
  }

  /** The far end of a trail has a relationship, or is the near end itself. */
  private static void spread(Operator.Match match, Set<Symbol> covered) {
    for (int pass = 0; pass < match.links().size(); pass++) {
      match.links().stream()
          .filter(link -> covered.contains(link.from()) || covered.contains(link.to()))
          .toList()
          .forEach(link -> covered.addAll(List.of(link.from(), link.to())));
    }
  }

  private static Map<Boolean, List<String>> keysIn(List<Operator> operators) {
    return operators.stream()
        .flatMap(operator -> operator.exprs().stream())
        .flatMap(Exprs::parts)
        .filter(
            part ->
                part instanceof Expr.Property
                    && part.operand(0) instanceof Expr.Ref ref
                    && ref.symbol().kind() != Symbol.Kind.VALUE)
        .collect(
            Collectors.partitioningBy(
                part -> requireNonNull(part.operand(0).asSymbol()).kind() == Symbol.Kind.NODE,
                Collectors.collectingAndThen(
                    Collectors.mapping(part -> ((Expr.Property) part).key(), Collectors.toSet()),
                    List::copyOf)));
  }
}
