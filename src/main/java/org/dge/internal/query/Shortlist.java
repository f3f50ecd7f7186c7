package org.dge.internal.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.dge.internal.control.Meter;
import org.dge.internal.expression.MatchValue;
import org.dge.internal.pattern.Summary;
import org.dge.internal.problem.Binding;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.storable.NoValue;
import org.neo4j.values.storable.Values;

/**
 * The rows that go to Cypher: those that pass the filters, and of these the first few in the
 * query's order. For one thread.
 */
final class Shortlist {
  private static final int BYTES_PER_ROW = 96;

  private final Summary summary;
  private final Meter meter;
  private final List<Row> unsorted = new ArrayList<>();

  /** The last in the order is on top. */
  private final PriorityQueue<Row> sorted;

  /** {@code real} is the {@link MatchValue#real} of the first sort key. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Row(AnyValue[] values, AnyValue[] sortKeys, double real, long bytes) {}

  Shortlist(Summary summary, Meter meter) {
    this.summary = summary;
    this.meter = meter;
    this.sorted = new PriorityQueue<>((one, other) -> compare(other.sortKeys, one.sortKeys));
  }

  /** Whether no further row can matter. */
  boolean isFull() {
    return unsorted.size() >= summary.kept();
  }

  /** The first sort key of the last row, if all places are taken, and otherwise null. */
  @Nullable AnyValue threshold() {
    return sorted.size() < summary.kept() ? null : sorted.element().sortKeys[0];
  }

  void offer(Reader reader, Binding match, AnyValue[] aggregates) {
    for (int aggregate = 0; aggregate < aggregates.length; aggregate++) {
      MatchValue.setAggregate(aggregate, aggregates[aggregate], match);
    }
    for (MatchValue filter : reader.filters) {
      AnyValue passes = filter.of(match);
      if (passes.equals(Values.FALSE) || passes instanceof NoValue) {
        return;
      }
    }
    Row last = sorted.size() < summary.kept() ? null : sorted.peek();
    double real = reader.sortKeys.length == 0 ? Double.NaN : reader.sortKeys[0].real(match);
    if (last != null && (summary.descending().get(0) ? real < last.real : real > last.real)) {
      return;
    }
    AnyValue[] keys = new AnyValue[reader.sortKeys.length];
    for (int key = 0, order = 0; key < keys.length; key++) {
      keys[key] = reader.sortKeys[key].of(match);
      order = order != 0 || last == null ? order : compare(key, keys[key], last.sortKeys[key]);
      if (last != null && (order > 0 || (order == 0 && key == keys.length - 1))) {
        return;
      }
    }
    AnyValue[] values = reader.row(match, aggregates);
    add(
        new Row(
            values,
            keys,
            real,
            BYTES_PER_ROW
                + Stream.of(values, keys)
                    .flatMap(Arrays::stream)
                    .mapToLong(AnyValue::estimatedHeapUsage)
                    .sum()));
  }

  void addAll(Shortlist other) {
    Stream.concat(other.unsorted.stream(), other.sorted.stream())
        .forEach(
            row -> {
              meter.release(row.bytes);
              add(row);
            });
  }

  List<AnyValue[]> rows() {
    return Stream.concat(unsorted.stream(), sorted.stream()).map(Row::values).toList();
  }

  private void add(Row row) {
    meter.reserve(row.bytes);
    meter.tick(64);
    (row.sortKeys.length == 0 ? unsorted : sorted).add(row);
    if (sorted.size() > summary.kept()) {
      meter.release(sorted.remove().bytes);
    }
  }

  private int compare(AnyValue[] one, AnyValue[] other) {
    int order = 0;
    for (int key = 0; key < one.length && order == 0; key++) {
      order = compare(key, one[key], other[key]);
    }
    return order;
  }

  private int compare(int key, AnyValue one, AnyValue other) {
    return summary.descending().get(key)
        ? AnyValues.COMPARATOR.compare(other, one)
        : AnyValues.COMPARATOR.compare(one, other);
  }
}
