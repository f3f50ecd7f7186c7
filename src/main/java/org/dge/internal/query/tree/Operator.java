package org.dge.internal.query.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a query. A list of them is a pipeline, in which each takes the rows of the one
 * before. A symbol that a clause passes on needs no operator: scopes end with the binder.
 */
public sealed interface Operator {
  /** The expressions that it evaluates itself. */
  List<Expr> exprs();

  /** The same with each of {@link #exprs} changed. */
  Operator mapExprs(UnaryOperator<Expr> change);

  /** The symbols that it binds. */
  default List<Symbol> gives() {
    return List.of();
  }

  /** The pipelines that it runs for each row. */
  default List<List<Operator>> bodies() {
    return List.of();
  }

  /** The symbols that it takes from its input. */
  default Set<Symbol> reads() {
    Set<Symbol> symbols = Exprs.reads(exprs());
    gives().forEach(symbols::remove);
    return symbols;
  }

  /** What a pipeline takes from outside, if these symbols are read after it. */
  static Set<Symbol> inputsOf(List<Operator> pipeline, Collection<Symbol> readAfter) {
    Set<Symbol> inputs = new LinkedHashSet<>(readAfter);
    for (int place = pipeline.size() - 1; place >= 0; place--) {
      pipeline.get(place).gives().forEach(inputs::remove);
      inputs.addAll(pipeline.get(place).reads());
    }
    return inputs;
  }

  /** The pipeline's operators, with those of all its bodies and subqueries. */
  static List<Operator> allIn(List<Operator> pipeline) {
    List<Operator> all = new ArrayList<>(pipeline);
    for (int next = 0; next < all.size(); next++) {
      all.get(next).bodies().forEach(all::addAll);
      for (Expr part : all.get(next).exprs().stream().flatMap(Exprs::parts).toList()) {
        if (part instanceof Expr.Subquery subquery) {
          all.addAll(subquery.body());
          all.add(new Filter(subquery.value()));
        }
      }
    }
    return all;
  }

  /**
   * A pattern. Labels, and which relationships must differ, are among its conditions.
   *
   * @param nodes those that it binds, and those that it takes from its input
   * @param matched for an optional one, what is true if it was found and null if not
   */
  record Match(
      List<Symbol> nodes,
      Set<Symbol> taken,
      List<Link> links,
      List<Expr> conditions,
      @Nullable Symbol matched)
      implements Operator {
    public boolean isOptional() {
      return matched != null;
    }

    public Match where(List<Expr> others) {
      return new Match(nodes, taken, links, others, matched);
    }

    @Override
    public List<Expr> exprs() {
      return conditions;
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return where(
          conditions.stream()
              .flatMap(test -> Exprs.conjuncts(change.apply(test)).stream())
              .toList());
    }

    @Override
    public List<Symbol> gives() {
      return Stream.of(
              nodes.stream().filter(node -> !taken.contains(node)),
              links.stream().map(Link::symbol),
              Stream.ofNullable(matched))
          .flatMap(symbols -> symbols)
          .toList();
    }

    @Override
    public Set<Symbol> reads() {
      Set<Symbol> symbols = Operator.super.reads();
      nodes.stream().filter(taken::contains).forEach(symbols::add);
      return symbols;
    }
  }

  /** Keeps the rows for which the condition is true. */
  record Filter(Expr condition) implements Operator {
    @Override
    public List<Expr> exprs() {
      return List.of(condition);
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return new Filter(change.apply(condition));
    }
  }

  /** Computes a named value, once for each row. */
  record Project(Symbol symbol, Expr value) implements Operator {
    @Override
    public List<Expr> exprs() {
      return List.of(value);
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return new Project(symbol, change.apply(value));
    }

    @Override
    public List<Symbol> gives() {
      return List.of(symbol);
    }
  }

  /** A row for each member of a list. */
  record Unwind(Symbol symbol, Expr list) implements Operator {
    @Override
    public List<Expr> exprs() {
      return List.of(list);
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return new Unwind(symbol, change.apply(list));
    }

    @Override
    public List<Symbol> gives() {
      return List.of(symbol);
    }
  }

  /** One row for each value of the keys. With no measure, it is {@code DISTINCT}. */
  record Aggregate(List<Project> keys, List<Measure> measures) implements Operator {
    /** What puts together the groups of several runs of this one. It binds each symbol again. */
    public Aggregate again(UnaryOperator<Measure.Kind> joining) {
      return new Aggregate(
          keys.stream().map(key -> new Project(key.symbol, key.symbol.ref())).toList(),
          measures.stream()
              .map(
                  own ->
                      new Measure(
                          own.symbol(),
                          joining.apply(own.kind()),
                          false,
                          own.symbol().ref(),
                          Exprs.NULL))
              .toList());
    }

    @Override
    public Set<Symbol> reads() {
      return Exprs.reads(exprs());
    }

    @Override
    public List<Expr> exprs() {
      return Stream.concat(
              keys.stream().map(Project::value), measures.stream().map(Measure::argument))
          .toList();
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return new Aggregate(
          keys.stream().map(key -> new Project(key.symbol, change.apply(key.value))).toList(),
          measures.stream().map(measure -> measure.of(change.apply(measure.argument()))).toList());
    }

    @Override
    public List<Symbol> gives() {
      return Stream.concat(
              keys.stream().map(Project::symbol), measures.stream().map(Measure::symbol))
          .toList();
    }
  }

  /** {@code ORDER BY}, {@code SKIP} and {@code LIMIT}. The last two read no symbol. */
  record Top(List<SortKey> order, @Nullable Expr skip, @Nullable Expr limit) implements Operator {
    @Override
    public List<Expr> exprs() {
      return order.stream().map(SortKey::value).toList();
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return new Top(
          order.stream().map(key -> new SortKey(change.apply(key.value), key.descending)).toList(),
          skip,
          limit);
    }
  }

  /** One key of an {@code ORDER BY}. */
  record SortKey(Expr value, boolean descending) {}

  /** A pipeline, and what it returns. */
  record Branch(List<Operator> body, List<Expr> results) {}

  /**
   * For each row, the rows of each branch in turn. It is {@code CALL}, and {@code UNION ALL}.
   *
   * @param optional whether no row at all becomes one of nulls
   */
  record Apply(List<Branch> branches, List<Symbol> gives, boolean optional) implements Operator {
    @Override
    public List<Expr> exprs() {
      return List.of();
    }

    @Override
    public Operator mapExprs(UnaryOperator<Expr> change) {
      return this;
    }

    @Override
    public List<List<Operator>> bodies() {
      return branches.stream()
          .map(
              branch ->
                  Stream.concat(
                          branch.body.stream(), Stream.of(new Filter(Fn.LIST.of(branch.results))))
                      .toList())
          .toList();
    }

    @Override
    public Set<Symbol> reads() {
      Set<Symbol> symbols = new LinkedHashSet<>();
      branches.forEach(
          branch -> symbols.addAll(inputsOf(branch.body, Exprs.reads(branch.results))));
      return symbols;
    }
  }
}
