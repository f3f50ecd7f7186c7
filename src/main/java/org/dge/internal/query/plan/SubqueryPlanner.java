package org.dge.internal.query.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.dge.internal.control.Meter;
import org.dge.internal.query.code.Cell;
import org.dge.internal.query.code.Code;
import org.dge.internal.query.code.Compiler;
import org.dge.internal.query.code.Held;
import org.dge.internal.query.code.Type;
import org.dge.internal.query.data.Doubt;
import org.dge.internal.query.join.Demand;
import org.dge.internal.query.join.Statistics;
import org.dge.internal.query.step.Joining;
import org.dge.internal.query.step.Memo;
import org.dge.internal.query.step.Pipeline;
import org.dge.internal.query.step.Replay;
import org.dge.internal.query.step.Site;
import org.dge.internal.query.step.Step;
import org.dge.internal.query.step.Tally;
import org.dge.internal.query.tree.Expr;
import org.dge.internal.query.tree.Operator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.VirtualValues;

/** Plans {@code EXISTS}, {@code COUNT}, {@code COLLECT} and patterns in expressions. */
final class SubqueryPlanner {
  private static final int BYTES_PER_MEMBER = 16;

  private SubqueryPlanner() {}

  static Code compile(Expr.Subquery subquery, Compiler outer, Site around, Statistics statistics) {
    around.lines().add(() -> "Where it is needed, " + subquery.kind() + ":");
    Pipeline pipeline = new Pipeline();
    pipeline.expectRuns(outer.expectedRows());
    PipelinePlanner planner =
        new PipelinePlanner(
            new Site(pipeline, outer, around.choices(), around.lines().indented(), around.scans()),
            outer.expectedRows(),
            statistics,
            false);
    Site site = planner.site();
    for (int place = 0; place < subquery.imports().size(); place++) {
      site.compiler()
          .bind(subquery.imports().get(place), site.inCell(outer.compile(subquery.operand(place))));
    }
    Code.Facts facts = Code.Facts.UNKNOWN.nullable(false);
    if (subquery.kind() == Expr.Subquery.Form.COLLECT) {
      planner.addAll(subquery.body(), Demand.ofRows(List.of(subquery.value())));
      Code list =
          collect(
              planner.site().compiler().compile(subquery.value()), pipeline, facts, outer.meter);
      Set<Cell> reads = outer.cells(subquery.operands());
      return around
              .choices()
              .takes(Joining.MEMOS, reads.size() <= 1 && !around.pipeline().isIdentifiedBy(reads))
          ? Replay.of(list, reads, outer)
          : list;
    }
    boolean exists = subquery.kind() == Expr.Subquery.Form.EXISTS;
    planner.addAll(subquery.body(), Demand.ofCount(exists));
    Tally tally = new Tally(exists);
    Step head = pipeline.end(tally);
    LongSupplier count =
        () -> {
          try {
            return tally.run(head);
          } catch (Doubt doubt) {
            throw doubt.endingRun();
          }
        };
    if (around.choices().takes(Joining.MEMOS, !isOneHop(subquery))) {
      count = Memo.over(outer.cells(subquery.operands()), count, outer.meter)::get;
    }
    return Code.typed(exists ? Type.BOOLEAN : Type.INTEGER, facts, outer.data.graph, count);
  }

  /** One that is tied to several values is found sooner than it is looked up. */
  private static boolean isOneHop(Expr.Subquery subquery) {
    return subquery.imports().size() > 1
        && subquery.body().size() == 1
        && subquery.body().get(0) instanceof Operator.Match match
        && match.links().size() == 1
        && !match.links().get(0).isTrail();
  }

  private static Code collect(Code member, Pipeline pipeline, Code.Facts facts, Meter meter) {
    List<AnyValue> members = new ArrayList<>();
    Held held = new Held(meter);
    long[] bytes = {0};
    pipeline.addLoop(Step.singly(meter), known -> false);
    Step head =
        pipeline.end(
            Step.end(
                weight -> {
                  AnyValue value = member.value();
                  bytes[0] += BYTES_PER_MEMBER + value.estimatedHeapUsage();
                  held.atLeast(bytes[0]);
                  return members.add(value);
                }));
    return Code.any(
        facts.listOf(member.type()),
        () -> {
          members.clear();
          bytes[0] = 0;
          try {
            head.push(1);
          } catch (Doubt doubt) {
            throw doubt.endingRun();
          }
          return VirtualValues.list(members.toArray(AnyValue[]::new));
        });
  }
}
