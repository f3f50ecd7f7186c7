package org.dge.internal.engine.algebra;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.dge.internal.control.MemoryScope;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.threads.Workers;

/** Runs some work for every node, on one thread or several. */
final class Sweep {
  private static final int NODES_PER_TURN = 8;

  private Sweep() {}

  /** Each thread gets its own worker. The hubs go first, so that the threads end together. */
  static void run(int nodes, int threads, Meter meter, Function<Meter, IntConsumer> workers) {
    if (threads == 1) {
      MemoryScope memory = new MemoryScope(meter.guard());
      IntConsumer worker = workers.apply(new Meter(memory));
      for (int node = 0; node < nodes; node++) {
        worker.accept(node);
      }
      meter.tick(8 * nodes);
      memory.settle(0);
      return;
    }
    AtomicLong next = new AtomicLong(nodes);
    Workers.runTogether(
        threads,
        meter,
        own -> {
          MemoryScope memory = new MemoryScope(own.guard());
          IntConsumer worker = workers.apply(new Meter(memory));
          for (long end = next.getAndAdd(-NODES_PER_TURN);
              end > 0;
              end = next.getAndAdd(-NODES_PER_TURN)) {
            for (int node = (int) Math.max(0, end - NODES_PER_TURN); node < end; node++) {
              worker.accept(node);
            }
            own.tick(8 * NODES_PER_TURN);
          }
          memory.settle(0);
        });
  }
}
