package org.dge.internal.store.load;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.dge.internal.control.Crew;
import org.dge.internal.control.DgeException;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.GraphBuilder;

/**
 * Carries relationships from a cursor to a builder, in batches. With a second thread the builder
 * works while the caller's reads on, so only the caller's transaction ever reads the store.
 */
final class RelationshipPipe {
  private static final int BATCH = 1 << 12;
  private static final int WORDS = 4;
  private static final int WAITING_BATCHES = 16;
  private static final int STEPS_PER_RECORD = 16;
  private static final long WAIT_MILLIS = 10;

  private final Consumer<LongArrayList> sink;
  private final Meter meter;
  private final LongArrayList batch = new LongArrayList();

  private RelationshipPipe(Consumer<LongArrayList> sink, Meter meter) {
    this.sink = sink;
    this.meter = meter;
  }

  /** The scan runs on the caller's thread. It should give about {@code expected} relationships. */
  static void fill(
      GraphBuilder builder, long expected, Meter meter, Consumer<RelationshipPipe> scan) {
    if (meter.threadsFor(expected * STEPS_PER_RECORD) == 1) {
      new RelationshipPipe(batch -> addAll(batch, builder), meter).run(scan);
      return;
    }
    long bytes = (WAITING_BATCHES + 2L) * BATCH * WORDS * Long.BYTES;
    meter.reserve(bytes);
    BlockingQueue<LongArrayList> queue = new ArrayBlockingQueue<>(WAITING_BATCHES);
    Crew.run(
        2,
        meter,
        (number, own) -> {
          if (number == 0) {
            new RelationshipPipe(batch -> put(batch.clone(), queue, own), own).run(scan);
            put(new LongArrayList(), queue, own);
          } else {
            for (LongArrayList batch = take(queue, own);
                !batch.isEmpty();
                batch = take(queue, own)) {
              addAll(batch, builder);
            }
          }
        });
    meter.release(bytes);
  }

  /** Notes a record that has been read, whether it is added or not. */
  void tick() {
    meter.tick(STEPS_PER_RECORD);
  }

  void add(long id, long start, long end, int type) {
    batch.add(id);
    batch.add(start);
    batch.add(end);
    batch.add(type);
    if (batch.size() == BATCH * WORDS) {
      sink.accept(batch);
      batch.clear();
    }
  }

  private void run(Consumer<RelationshipPipe> scan) {
    scan.accept(this);
    if (!batch.isEmpty()) {
      sink.accept(batch);
    }
  }

  private static void addAll(LongArrayList batch, GraphBuilder builder) {
    long[] words = batch.elements();
    for (int at = 0, end = batch.size(); at < end; at += WORDS) {
      builder.addRelationship(words[at], words[at + 1], words[at + 2], (int) words[at + 3]);
    }
  }

  private static void put(LongArrayList batch, BlockingQueue<LongArrayList> queue, Meter meter) {
    try {
      while (!queue.offer(batch, WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
        meter.check();
      }
    } catch (InterruptedException interruption) {
      throw interrupted();
    }
  }

  private static LongArrayList take(BlockingQueue<LongArrayList> queue, Meter meter) {
    try {
      LongArrayList batch;
      while ((batch = queue.poll(WAIT_MILLIS, TimeUnit.MILLISECONDS)) == null) {
        meter.check();
      }
      return batch;
    } catch (InterruptedException interruption) {
      throw interrupted();
    }
  }

  private static DgeException interrupted() {
    Thread.currentThread().interrupt();
    return DgeException.interrupted("The call was building a snapshot.");
  }
}
