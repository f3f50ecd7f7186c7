package org.dge.internal.query;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.dge.internal.store.InnerQuery;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;

/** The rows of a query that the server runs. */
final class CypherRows implements RowSource {
  private static final int LARGEST_BATCH = 256;

  private final InnerQuery query;
  private final int[] places;
  private final boolean isInOrder;
  private final ArrayDeque<AnyValue[]> batch = new ArrayDeque<>();
  private int batchSize = 1;
  private boolean ended;

  /** It gives the values of these columns. */
  CypherRows(InnerQuery query, List<String> columns) {
    this.query = query;
    this.places = columns.stream().mapToInt(query.columns()::indexOf).toArray();
    this.isInOrder = columns.equals(query.columns());
  }

  /** As {@link InnerQuery#readFirst}, for the row that {@link #next} then gives. */
  boolean awaitRow(long nanos, LongSupplier patience) {
    return !batch.isEmpty() || ended || query.readFirst(nanos, patience, batch::add);
  }

  @Override
  public AnyValue @Nullable [] next() {
    while (batch.isEmpty() && !ended) {
      ended = query.read(batchSize, batch::add);
      batchSize = Math.min(LARGEST_BATCH, 4 * batchSize);
    }
    AnyValue[] row = batch.poll();
    return row == null || isInOrder
        ? row
        : Arrays.stream(places).mapToObj(place -> row[place]).toArray(AnyValue[]::new);
  }

  @Override
  public boolean isReady() {
    return !batch.isEmpty();
  }

  @Override
  public void close() {
    query.close();
  }
}
