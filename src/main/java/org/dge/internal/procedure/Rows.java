package org.dge.internal.procedure;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dge.internal.problem.Binding;
import org.dge.internal.procedure.Results.MatchResult;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.PartsCursor;
import org.dge.internal.store.Caller;
import org.jspecify.annotations.Nullable;

/** Pulls one match from the search for each row that Cypher asks for. */
final class Rows extends Spliterators.AbstractSpliterator<MatchResult> implements AutoCloseable {
  private final Caller caller;
  private final PartsCursor matches;
  private final Runnable finish;
  private final long limit;
  private final Supplier<@Nullable MatchResult> advance = this::advance;
  private @Nullable RowMaker maker;
  private long made;

  /** {@code finish} runs after the last row, since the query may go on long after that. */
  Rows(Caller caller, Matching matching, List<Part> parts, Runnable finish) {
    super(Long.MAX_VALUE, NONNULL);
    this.caller = caller;
    List<String> columns = caller.columns();
    this.matches =
        new PartsCursor(
            parts,
            part -> {
              maker =
                  new RowMaker(
                      part.variant(), matching.request().graph(), columns, caller.elementIds());
              return maker.needsRelationships();
            });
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
    matches.close();
  }

  private @Nullable MatchResult advance() {
    Binding match = matches.next();
    return match == null ? null : requireNonNull(maker).row(match);
  }
}
