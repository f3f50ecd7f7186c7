package org.dge.internal.query.plan;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dge.internal.query.aggregate.Accumulator;
import org.dge.internal.query.aggregate.Dedupe;
import org.dge.internal.query.aggregate.Grouping;
import org.dge.internal.query.aggregate.MixedSum;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.join.JoinPlanner;
import org.dge.internal.query.range.Formula;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.RowStore;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Measure;
import org.dge.internal.query.tree.Operator;
import org.dge.internal.query.tree.Symbol;
import org.jspecify.annotations.Nullable;

/** Plans an aggregation, so that it holds only the groups of one row of the loops that it can. */
final class GroupPlanner {
  private static final int DEEPEST_PIECE = 4;

  private final Site site;
  private final Compiler compiler;
  private final Pipeline pipeline;

  GroupPlanner(Site site) {
    this.site = site;
    this.compiler = site.compiler();
    this.pipeline = site.pipeline();
  }

  /** Returns whether its groups may stay open until all rows have come. */
  boolean add(Operator.Aggregate aggregate, Map<Symbol, Code> partialSums) {
    boolean isTotal = aggregate.keys().isEmpty() && !aggregate.measures().isEmpty();
    if (isTotal) {
      pipeline.coverAll();
    }
    int identified = isTotal ? 0 : pipeline.loopsIdentifiedBy(identifiedBy(aggregate), 0);
    int loops = identified > 0 && site.choices().takes(Joining.EARLY_GROUPS, true) ? identified : 0;
    List<Operator.Project> varying =
        aggregate.keys().stream()
            .filter(
                key ->
                    !compiler.cells(List.of(key.value())).stream()
                        .allMatch(cell -> pipeline.isSettled(cell, loops)))
            .toList();
    site.lines().add(() -> describe(aggregate, loops));
    if (aggregate.measures().isEmpty()) {
      addDistinct(varying, loops);
    } else {
      addGroups(aggregate, varying, loops, partialSums);
    }
    for (Operator.Project key : aggregate.keys()) {
      if (!varying.contains(key)) {
        compiler.bind(key.symbol(), site.inCell(compiler.compile(key.value())));
      }
    }
    return loops == 0;
  }

  private Set<Cell> identifiedBy(Operator.Aggregate aggregate) {
    Set<Cell> known = new HashSet<>();
    for (Operator.Project key : aggregate.keys()) {
      Symbol owner =
          (key.value() instanceof Expr.Property property ? property.owner() : key.value())
              .asSymbol();
      Code code = owner == null ? null : compiler.code(owner);
      Cell cell = code == null ? null : code.cell();
      if (owner != null
          && code != null
          && cell != null
          && (key.value() instanceof Expr.Ref
              || (code.type() == Type.NODE
                  && JoinPlanner.isUniqueKey(key.value(), owner, cell.labels, compiler.data)))) {
        known.add(cell);
      }
    }
    return known;
  }

  private void addDistinct(List<Operator.Project> varying, int loops) {
    List<Code> codes = new ArrayList<>();
    for (Operator.Project key : varying) {
      codes.add(site.inCell(compiler.compile(key.value())));
      compiler.bind(key.symbol(), codes.get(codes.size() - 1));
    }
    if (loops == pipeline.loops()) {
      pipeline.add(Step.once());
      return;
    }
    Set<Cell> cells = compiler.cells(varying.stream().map(key -> key.symbol().ref()).toList());
    pipeline.addGrouping(new Dedupe(codes, compiler), loops, known -> known.containsAll(cells));
  }

  private void addGroups(
      Operator.Aggregate aggregate,
      List<Operator.Project> varying,
      int loops,
      Map<Symbol, Code> partialSums) {
    List<Expr> keyValues = varying.stream().map(Operator.Project::value).toList();
    List<Code> codes = keyValues.stream().map(compiler::compile).toList();
    Set<Cell> keyCells = compiler.cells(keyValues);
    List<Accumulator> accumulators =
        aggregate.measures().stream()
            .map(
                measure ->
                    accumulator(
                        measure,
                        partialSums.get(measure.symbol()),
                        varying.isEmpty(),
                        aggregate.keys().isEmpty()))
            .toList();
    RowStore keys = new RowStore(codes, compiler);
    Cell only =
        keyCells.size() == 1 && keyCells.iterator().next().isEntity
            ? keyCells.iterator().next()
            : null;
    Grouping grouping =
        new Grouping(
            codes, keys, keyCells, only, accumulators, aggregate.keys().isEmpty(), compiler);
    List<Cell> outputs = keys.outputs.stream().map(Code::ownCell).toList();
    pipeline.addGrouping(grouping, loops, known -> known.containsAll(outputs));
    for (int place = 0; place < varying.size(); place++) {
      compiler.bind(varying.get(place).symbol(), keys.outputs.get(place));
    }
    for (int place = 0; place < accumulators.size(); place++) {
      compiler.bind(aggregate.measures().get(place).symbol(), accumulators.get(place).result());
    }
  }

  private Accumulator accumulator(
      Measure measure, @Nullable Code partialSum, boolean isOneGroup, boolean mayBeEmpty) {
    boolean mayGiveUp = !site.choices().careful();
    if (partialSum != null) {
      return Accumulator.ofPartialSums(
          new Accumulator.Argument(
              Formula.whole(partialSum, Set.of(partialSum.ownCell())), isOneGroup, mayGiveUp),
          compiler);
    }
    Accumulator mixed =
        measure.kind() == Measure.Kind.SUM
                && !measure.distinct()
                && site.choices().allows(Joining.MIXED_SUMS)
            ? MixedSum.of(
                measure.argument(),
                part -> accumulator(measure.of(part), null, isOneGroup, mayBeEmpty),
                compiler)
            : null;
    if (mixed != null) {
      site.choices().note(Joining.MIXED_SUMS);
      return mixed;
    }
    Code code = compiler.compile(measure.argument());
    if (mayBeEmpty && measure.kind() == Measure.Kind.SUM) {
      code =
          new Code(
              code.type(), code.bits(), code.object(), code.facts().nullable(true), code.cell());
    }
    return Accumulator.of(
        measure,
        new Accumulator.Argument(
            Formula.of(
                measure.argument(),
                code,
                site.choices().allows(Joining.SIEVES) ? DEEPEST_PIECE : 0,
                compiler),
            isOneGroup,
            mayGiveUp),
        compiler);
  }

  private static String describe(Operator.Aggregate aggregate, int loops) {
    List<Expr> keys = aggregate.keys().stream().map(Operator.Project::value).toList();
    return (aggregate.measures().isEmpty()
            ? "Keep one row"
            : "Group, and aggregate " + aggregate.measures())
        + (keys.isEmpty() ? "" : " for each " + keys)
        + (loops == 0
            ? ""
            : ", done after each row of " + loops + (loops == 1 ? " loop" : " loops"));
  }
}
