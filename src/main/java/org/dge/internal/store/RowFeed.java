package org.dge.internal.store;

import java.util.Collections;
import java.util.Iterator;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValueWriter;
import org.neo4j.values.storable.ValueRepresentation;
import org.neo4j.values.virtual.ListValue;
import org.neo4j.values.virtual.VirtualValues;

/**
 * Rows as a list for {@code UNWIND}, made as Cypher asks for them. Whatever else looks at a query's
 * parameters, such as the query log, sees an empty list.
 */
public final class RowFeed extends ListValue {
  private final Thread owner = Thread.currentThread();
  private final Iterator<AnyValue[]> rows;
  private volatile boolean hasSeemedEmpty;

  public RowFeed(Iterator<AnyValue[]> rows) {
    this.rows = rows;
  }

  /** Whether something has asked for its size, or for its rows on another thread. */
  public boolean hasSeemedEmpty() {
    return hasSeemedEmpty;
  }

  @Override
  public Iterator<AnyValue> iterator() {
    if (!Thread.currentThread().equals(owner)) {
      hasSeemedEmpty = true;
      return Collections.emptyIterator();
    }
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public AnyValue next() {
        return VirtualValues.list(rows.next());
      }
    };
  }

  @Override
  public <E extends Exception> void writeTo(AnyValueWriter<E> writer) throws E {
    VirtualValues.EMPTY_LIST.writeTo(writer);
  }

  @Override
  public IterationPreference iterationPreference() {
    return IterationPreference.RANDOM_ACCESS;
  }

  @Override
  public long actualSize() {
    hasSeemedEmpty = true;
    return 0;
  }

  @Override
  public AnyValue value(long place) {
    throw new IndexOutOfBoundsException();
  }

  @Override
  public ValueRepresentation itemValueRepresentation() {
    return ValueRepresentation.UNKNOWN;
  }

  @Override
  public long estimatedHeapUsage() {
    return 0;
  }
}
