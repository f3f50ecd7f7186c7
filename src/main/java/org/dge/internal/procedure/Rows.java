package org.dge.internal.procedure;

import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.plan.Cursor;
import org.dge.internal.plan.Plan;
import org.dge.internal.plan.Variant;
import org.dge.internal.problem.Binding;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;

/** Pulls one match from the search for each row that Cypher asks for. */
final class Rows extends Spliterators.AbstractSpliterator<MatchResult> implements AutoCloseable {
  private static final int STEPS_PER_ROW = 256;

  private final Caller caller;
  private final Graph graph;
  private final Iterator<Variant> variants;
  private final Meter meter;
  private final Runnable finish;
  private final long limit;
  private final Supplier<@Nullable MatchResult> advance = this::advance;
  private final List<String> columns;
  private @Nullable Running running;
  private long made;

  private record Running(Variant variant, RowMaker maker, Cursor cursor) {}

  /** {@code finish} runs after the last row, since the query may go on long after that. */
  Rows(Caller caller, Plan plan, long limit, Meter meter, Runnable finish) {
    super(Long.MAX_VALUE, NONNULL);
    this.caller = caller;
    this.columns = caller.columns();
    this.graph = plan.graph();
    this.variants = plan.prepare().iterator();
    this.meter = meter;
    this.finish = finish;
    this.limit = limit;
  }

  @Override
  public boolean tryAdvance(Consumer<? super MatchResult> action) {
    MatchResult row = made == limit ? null : caller.asUser(advance);
    if (row == null) {
      made = limit;
      finish.run();
      return false;
    }
    made++;
    action.accept(row);
    return true;
  }

  @Override
  public void close() {
    if (running != null) {
      running.cursor.close();
    }
  }

  private @Nullable MatchResult advance() {
    while (true) {
      meter.tick(STEPS_PER_ROW);
      Binding match = running == null ? null : running.cursor.next();
      if (running != null && match != null) {
        running.variant.verify(match);
        return running.maker.row(match);
      }
      close();
      if (!variants.hasNext()) {
        return null;
      }
      Variant variant = variants.next();
      RowMaker maker = new RowMaker(variant, graph, columns, caller.elementIds());
      running = new Running(variant, maker, variant.open(maker.needsRelationships()));
    }
  }
}
