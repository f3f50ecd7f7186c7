package org.dge.internal.procedure;

import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Wanted;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.run.Cursor;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;

/** Pulls one match from the search for each row that Cypher asks for. */
final class Rows extends Spliterators.AbstractSpliterator<MatchResult> implements AutoCloseable {
  private static final int STEPS_PER_ROW = 256;

  private final Caller caller;
  private final Graph graph;
  private final Iterator<Part> parts;
  private final Meter meter;
  private final Runnable finish;
  private final long limit;
  private final Supplier<@Nullable MatchResult> advance = this::advance;
  private final List<String> columns;
  private @Nullable Running running;
  private long made;

  private record Running(RowMaker maker, Cursor cursor) {}

  /** {@code finish} runs after the last row, since the query may go on long after that. */
  Rows(Caller caller, Matching matching, Runnable finish) {
    super(Long.MAX_VALUE, NONNULL);
    List<Part> all = matching.plan(Wanted.Use.ROWS, false);
    all.forEach(Part::load);
    this.caller = caller;
    this.columns = caller.columns();
    this.graph = matching.request().graph();
    this.parts = all.iterator();
    this.meter = matching.request().meter();
    this.finish = finish;
    this.limit = matching.request().options().limit();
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

        return running.maker.row(match);
      }
      close();
      if (!parts.hasNext()) {
        return null;
      }
      Part part = parts.next();
      RowMaker maker = new RowMaker(part.variant(), graph, columns, caller.elementIds());
      running = new Running(maker, part.open(maker.needsRelationships()));
    }
  }
}
