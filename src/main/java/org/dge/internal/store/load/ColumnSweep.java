package org.dge.internal.store.load;

import java.util.List;
import java.util.function.IntSupplier;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;
import org.dge.internal.graph.Graph;
import org.dge.internal.store.Caller;
import org.dge.internal.store.kernel.OwnWrites;
import org.dge.internal.store.kernel.Privileges;
import org.dge.internal.store.kernel.PropertyKey;
import org.dge.internal.store.kernel.ValueCodec;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.TransactionFailureException;
import org.neo4j.graphdb.TransientFailureException;
import org.neo4j.internal.kernel.api.PropertyCursor;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.storageengine.api.PropertySelection;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Reads several properties of all nodes, or of all relationships, in one pass. Finding an element's
 * record and its properties costs more than taking one more value from them.
 */
final class ColumnSweep {
  private static final int STEPS_PER_ELEMENT = 64;

  /** A thread holds the values of so many elements before it writes them into the columns. */
  private static final int BATCH = 256;

  private static final long MOST_BATCH_BYTES = 1 << 20;
  private static final int BATCHES_PER_PIECE = 16;

  private final Caller caller;
  private final KernelTransaction kernel;
  private final Graph graph;
  private final List<PropertyKey> keys;
  private final List<ValueCodec> codecs;
  private final int[] tokens;
  private final boolean ofNode;
  private final int size;

  /** Each key's values go to the codec at its place. */
  ColumnSweep(
      Caller caller,
      KernelTransaction kernel,
      Graph graph,
      List<PropertyKey> keys,
      List<ValueCodec> codecs) {
    this.caller = caller;
    this.kernel = kernel;
    this.graph = graph;
    this.keys = keys;
    this.codecs = codecs;
    this.tokens = keys.stream().mapToInt(PropertyKey::token).toArray();
    this.ofNode = keys.get(0).ofNode();
    this.size = keys.get(0).range(graph);
  }

  void run(Meter meter) {
    int pieces =
        (int) ((size + (long) BATCH * BATCHES_PER_PIECE - 1) / (BATCH * BATCHES_PER_PIECE));
    int threads =
        seesAllThatIsCommitted(kernel) ? meter.threadsFor((long) size * STEPS_PER_ELEMENT) : 1;
    Thread owner = Thread.currentThread();
    Crew.share(
        pieces,
        threads,
        meter,
        (next, own) -> {
          if (Thread.currentThread().equals(owner)) {
            read(kernel, next, own);
          } else {
            help(next, own);
          }
        });
  }

  /**
   * Another transaction gives the same values only if both see all that is committed, and no more.
   */
  private boolean seesAllThatIsCommitted(KernelTransaction transaction) {
    return OwnWrites.of(transaction) == null
        && keys.stream().allMatch(key -> Privileges.readEverywhere(transaction, key));
  }

  /**
   * A transaction belongs to one thread. Without one of its own, this leaves the work to others.
   */
  private void help(IntSupplier pieces, Meter meter) {
    Transaction own;
    try {
      own = caller.database.beginTx();
    } catch (TransactionFailureException | TransientFailureException tooMany) {
      return;
    }
    try (own) {
      KernelTransaction transaction = ((InternalTransaction) own).kernelTransaction();
      if (seesAllThatIsCommitted(transaction)) {
        read(transaction, pieces, meter);
      }
    }
  }

  private void read(KernelTransaction transaction, IntSupplier pieces, Meter meter) {
    PropertySelection selection = PropertySelection.selection(tokens.clone());
    Value[][] values = new Value[tokens.length][BATCH];
    try (StoreReader reader = new StoreReader(transaction)) {
      for (int piece = pieces.getAsInt(); piece >= 0; piece = pieces.getAsInt()) {
        int first = piece * BATCH * BATCHES_PER_PIECE;
        int end = (int) Math.min(size, (long) first + BATCH * BATCHES_PER_PIECE);
        for (int from = first, count; from < end; from += count) {
          count = readBatch(reader, selection, from, Math.min(BATCH, end - from), values);
          write(from, count, values);
          meter.tick(count * STEPS_PER_ELEMENT);
        }
      }
    }
  }

  /** Returns how many it read, which is fewer if their values are large. */
  private int readBatch(
      StoreReader reader, PropertySelection selection, int from, int most, Value[][] values) {
    int count = 0;
    for (long bytes = 0; count < most && bytes < MOST_BATCH_BYTES; count++) {
      for (Value[] column : values) {
        column[count] = Values.NO_VALUE;
      }
      PropertyCursor properties =
          reader.properties(
              ofNode,
              ofNode ? graph.id(from + count) : graph.relationshipId(from + count),
              selection);
      for (int found = 0;
          properties != null && found < tokens.length && properties.next();
          found++) {
        Value value = properties.propertyValue();
        values[placeOf(properties.propertyKey())][count] = value;
        bytes += value.estimatedHeapUsage();
      }
    }
    return count;
  }

  private int placeOf(int token) {
    int place = 0;
    while (tokens[place] != token) {
      place++;
    }
    return place;
  }

  private synchronized void write(int from, int count, Value[][] values) {
    for (int place = 0; place < values.length; place++) {
      codecs.get(place).writeAll(from, values[place], count);
    }
  }
}
