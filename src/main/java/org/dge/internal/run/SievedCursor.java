package org.dge.internal.run;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.dge.internal.control.Meter;
import org.dge.internal.problem.Binding;
import org.dge.internal.problem.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * The matches that pass some sieves. Batches grow from one, so that the first row does not wait.
 */
final class SievedCursor implements Cursor {
  private static final int LARGEST_BATCH = 2048;
  private static final long LARGEST_BYTES = 1 << 20;

  private final Cursor source;
  private final List<Sieve> sieves;
  private final boolean batches;
  private final Meter meter;
  private final List<Binding> batch = new ArrayList<>();
  private final BitSet passing = new BitSet();
  private int batchSize = 1;
  private int position;
  private long charged;
  private boolean ended;

  SievedCursor(Cursor source, List<Sieve> sieves, boolean batches, Meter meter) {
    this.source = source;
    this.sieves = sieves;
    this.batches = batches;
    this.meter = meter;
  }

  @Override
  public @Nullable Binding next() {
    while ((position = passing.nextSetBit(position)) < 0) {
      position = 0;
      passing.clear();
      if (ended) {
        return null;
      }
      fill();
      passing.set(0, batch.size());
      sieves.forEach(sieve -> sieve.retain(batch, passing));
    }
    return batch.get(position++);
  }

  @Override
  public Statistics statistics() {
    return source.statistics();
  }

  @Override
  public void close() {
    source.close();
  }

  private void fill() {
    batch.clear();
    long bytes = 0;
    while (!ended && batch.size() < batchSize && bytes < LARGEST_BYTES) {
      Binding match = source.next();
      ended = match == null;
      if (match != null) {
        bytes += match.bytes();
        batch.add(batches ? match.copy() : match);
      }
      meter.tick(32);
    }
    if (bytes > charged) {
      meter.reserve(bytes - charged);
      charged = bytes;
    }
    batchSize = batches ? Math.min(LARGEST_BATCH, 2 * batchSize) : 1;
  }
}
