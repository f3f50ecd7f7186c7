package org.dge.internal.engine.sets.filter;

import java.util.Arrays;
import org.dge.internal.control.Meter;
import org.dge.internal.engine.sets.filter.Diagonals.Diagonal;

/**
 * The pairs of candidates that could be the ends of a diagonal. A pair's bond is twice the number
 * of its common neighbours, plus one if it is adjacent.
 */
public final class Partners {
  private static final int ADJACENT = 1;
  private static final int COMMON = 2;
  private static final int BONDS = Long.SIZE * COMMON;
  private static final int ENTRY_BYTES = Integer.BYTES + Byte.BYTES;

  /** Later sweeps remove too little to pay. */
  private static final int SWEEPS = 3;

  /** Searching a hub's links for one place costs about as much as scanning so many. */
  private static final int LINKS_PER_SEARCH = 12;

  private final CandidateGraph graph;
  private final Meter meter;
  private final int[] offsets;
  private int[] partners = {};
  private byte[] bonds = {};

  Partners(CandidateGraph graph, Meter meter) {
    this.graph = graph;
    this.meter = meter;
    int size = graph.nodes.length;
    this.offsets = meter.ints(size + 1L);
    int[] bondWith = meter.ints(size);
    int[] reached = meter.ints(size + 1L);
    for (int place = 0; place < size; place++) {
      int hub = graph.hubBeside(place);
      list(place, hub, reached, walkAround(place, hub, reached, bondWith), bondWith);
    }
    meter.release(2L * size * Integer.BYTES);
  }

  /** The paths of two steps that finding the partners would walk. */
  static long cost(CandidateGraph graph) {
    long cost = 0;
    for (int place = 0; place < graph.nodes.length; place++) {
      int hub = graph.hubBeside(place);
      cost += (long) graph.degree(place) * graph.degree(place) - (hub < 0 ? 0 : graph.degree(hub));
    }
    return cost;
  }

  public static boolean fits(int bond, Diagonal diagonal) {
    return bond / COMMON >= Long.bitCount(diagonal.middles())
        && ((bond & ADJACENT) != 0 || !diagonal.adjacent());
  }

  public int start(int node) {
    return offsets[graph.places.of(node)];
  }

  public int end(int node) {
    return offsets[graph.places.of(node) + 1];
  }

  public int node(int entry) {
    return graph.nodes[partners[entry]];
  }

  public int bond(int entry) {
    return bonds[entry];
  }

  /** Takes a vertex from each place that lacks a different partner for each of its diagonals. */
  void removeUnpartnered(Diagonals diagonals) {
    long[] across = new long[diagonals.vertexCount()];
    long[][] fitting = new long[across.length][BONDS];
    for (int vertex = 0; vertex < across.length; vertex++) {
      for (Diagonal diagonal : diagonals.from(vertex)) {
        across[vertex] |= 1L << diagonal.to();
        for (int bond = 0; bond < BONDS; bond++) {
          fitting[vertex][bond] |= fits(bond, diagonal) ? 1L << diagonal.to() : 0;
        }
      }
    }
    WordMatching matching = new WordMatching();
    long[] verticesOf = graph.verticesOf;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int place = 0; place < verticesOf.length; place++) {
        for (long rest = verticesOf[place]; rest != 0; rest &= rest - 1) {
          int vertex = Long.numberOfTrailingZeros(rest);
          matching.begin(across[vertex]);
          if (!completes(matching, place, fitting[vertex])) {
            verticesOf[place] &= ~(1L << vertex);
          }
        }
      }
    }
  }

  void release() {
    meter.release((long) offsets.length * Integer.BYTES + (long) partners.length * ENTRY_BYTES);
  }

  private boolean completes(WordMatching matching, int place, long[] fitting) {
    int entry = offsets[place];
    boolean complete = false;
    for (int end = offsets[place + 1]; entry < end && !complete; entry++) {
      complete = matching.offer(fitting[bonds[entry]] & graph.verticesOf[partners[entry]]);
    }
    meter.tick(4 + entry - offsets[place]);
    return complete;
  }

  /**
   * Adds up the bonds within two steps, and returns how many places it reached. A partner has two
   * ways to the place, so the paths through its largest neighbour can be left out.
   */
  private int walkAround(int place, int hub, int[] reached, int[] bondWith) {
    int[] links = graph.links;
    int[] starts = graph.offsets;
    int count = 0;
    for (int link = starts[place]; link < starts[place + 1]; link++) {
      int middle = links[link];
      reached[count] = middle;
      count += bondWith[middle] == 0 ? 1 : 0;
      bondWith[middle] |= ADJACENT;
      if (middle != hub) {
        for (int far = starts[middle], end = starts[middle + 1]; far < end; far++) {
          int other = links[far];
          reached[count] = other;
          count += bondWith[other] == 0 ? 1 : 0;
          bondWith[other] += COMMON;
        }
        meter.tick(4 * graph.degree(middle));
      }
    }
    return count;
  }

  private void list(int place, int hub, int[] reached, int count, int[] bondWith) {
    int entry = offsets[place];
    makeRoom((long) entry + count);
    boolean scansHub = count > 0 && graph.degree(hub) <= LINKS_PER_SEARCH * count;
    if (scansHub) {
      for (int link = graph.offsets[hub], end = graph.offsets[hub + 1]; link < end; link++) {
        int other = graph.links[link];
        bondWith[other] += bondWith[other] == 0 ? 0 : COMMON;
      }
    }
    for (int i = 0; i < count; i++) {
      int other = reached[i];
      int bond = bondWith[other] + (!scansHub && graph.areLinked(hub, other) ? COMMON : 0);
      bondWith[other] = 0;
      if (bond > COMMON && other != place) {
        partners[entry] = other;
        bonds[entry++] = (byte) Math.min(bond, BONDS - COMMON + (bond & ADJACENT));
      }
    }
    offsets[place + 1] = entry;
  }

  private void makeRoom(long entries) {
    if (entries > partners.length) {
      int length = Meter.arrayLength(Math.max(entries, 2L * partners.length));
      meter.reserve((long) (length - partners.length) * ENTRY_BYTES);
      partners = Arrays.copyOf(partners, length);
      bonds = Arrays.copyOf(bonds, length);
    }
  }
}
