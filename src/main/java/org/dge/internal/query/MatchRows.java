package org.dge.internal.query;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Wanted;
import org.dge.internal.run.Matching;
import org.dge.internal.run.Part;
import org.dge.internal.run.PartsCursor;
import org.dge.internal.store.PropertyReader;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** Each match as the row that Cypher gets, found when it is asked for. */
final class MatchRows implements Iterator<AnyValue[]>, AutoCloseable {
  private static final AnyValue[] NO_AGGREGATES = {};

  private final PropertyReader properties;
  private final PartsCursor matches;
  private final Map<Part, Reader> readers = new HashMap<>();
  private AnyValue @Nullable [] row;

  MatchRows(Matching matching) {
    List<Part> parts = matching.plan(Wanted.Use.ROWS, false);
    this.properties = matching.request().sources().properties();
    parts.forEach(part -> readers.put(part, new Reader(part, 0, new KeyCodes(true))));
    this.matches = new PartsCursor(parts, part -> true);
  }

  @Override
  public boolean hasNext() {
    Binding match = row == null ? matches.next() : null;
    if (match != null) {
      row =
          properties.loading(
              () -> requireNonNull(readers.get(matches.part())).row(match, NO_AGGREGATES));
    }
    return row != null;
  }

  @Override
  public AnyValue[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    AnyValue[] found = requireNonNull(row);
    row = null;
    return found;
  }

  @Override
  public void close() {
    matches.close();
  }
}
