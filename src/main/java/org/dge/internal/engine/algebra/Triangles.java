package org.dge.internal.engine.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dge.internal.control.Meter;
import org.jspecify.annotations.Nullable;

/**
 * The triangles of some {@link Links}, each found from its lowest node. They are kept once they are
 * asked for again, if there is room.
 */
final class Triangles {
  private static final int BATCH = 3 << 10;

  private final Links links;
  private final Meter meter;
  private @Nullable List<int[]> kept;
  private long listed = -1;
  private @Nullable ByEntry byEntry;

  /**
   * Takes triangles as three entries each: from the lowest node to the other two, and between
   * those.
   */
  private interface Batches {
    void accept(int[] entries, int length);
  }

  /**
   * For each entry, its owner's entries to the third nodes of its triangles. An entry's reverse
   * lists the nodes in the same order.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record ByEntry(int[] starts, int[] entries) {}

  Triangles(Links links, Meter meter) {
    this.links = links;
    this.meter = meter;
  }

  /** See {@link Formula.Apex}. */
  long[] sumOverApexes(
      long @Nullable [] first, long @Nullable [] second, long @Nullable [] node, Meter owner) {
    long[] sums = owner.longs(links.entries());
    int[] reverse = links.reverse;
    if (first == null && second == null && node == null) {
      forEach(
          (entries, length) -> {
            for (int i = 0; i < length; i++) {
              sums[entries[i]]++;
            }
          });
      for (int entry = 0; entry < sums.length; entry++) {
        sums[entry] = Math.max(sums[entry], sums[reverse[entry]]);
      }
      return sums;
    }
    forEach(
        (entries, length) -> {
          for (int i = 0; i < length; i += 3) {
            addApex(entries[i], entries[i + 1], entries[i + 2], first, second, node, sums);
            addApex(entries[i + 1], entries[i], reverse[entries[i + 2]], first, second, node, sums);
            addApex(
                entries[i + 2],
                reverse[entries[i]],
                reverse[entries[i + 1]],
                first,
                second,
                node,
                sums);
          }
        });
    return sums;
  }

  ByEntry byEntry() {
    if (byEntry == null) {
      int[] reverse = links.reverse;
      long[] counts = sumOverApexes(null, null, null, meter);
      int[] entries = meter.ints(Arrays.stream(counts).sum());
      int[] starts = meter.ints(counts.length + 1L);
      for (int entry = 0; entry < counts.length; entry++) {
        starts[entry + 1] = starts[entry] + (int) counts[entry];
      }
      forEach(
          (found, length) -> {
            for (int i = 0; i < length; i++) {
              int first = i - i % 3;
              int link = found[i];
              entries[starts[link] + (int) --counts[link]] =
                  i == first ? found[i + 1] : i == first + 1 ? found[first] : reverse[found[first]];
              entries[starts[reverse[link]] + (int) counts[link]] =
                  i == first ? found[i + 2] : reverse[found[i == first + 1 ? i + 1 : i - 1]];
            }
          });
      byEntry = new ByEntry(starts, entries);
    }
    return byEntry;
  }

  private void addApex(
      int link,
      int fromOwner,
      int fromNeighbour,
      long @Nullable [] first,
      long @Nullable [] second,
      long @Nullable [] node,
      long[] sums) {
    long apex = node == null ? 1 : node[links.neighbours[fromOwner]];
    sums[link] += apex * Evaluator.at(first, fromOwner) * Evaluator.at(second, fromNeighbour);
    sums[links.reverse[link]] +=
        apex * Evaluator.at(first, fromNeighbour) * Evaluator.at(second, fromOwner);
  }

  private void forEach(Batches batches) {
    if (kept == null && listed >= 0 && meter.hasRoomFor(2 * listed * Integer.BYTES)) {
      meter.reserve(listed * Integer.BYTES);
      List<int[]> all = new ArrayList<>();
      list((entries, length) -> all.add(Arrays.copyOf(entries, length)));
      kept = all;
    }
    if (kept == null) {
      list(batches);
      return;
    }
    for (int[] entries : kept) {
      batches.accept(entries, entries.length);
      meter.tick(2 * entries.length);
    }
  }

  private void list(Batches batches) {
    int[] neighbours = links.neighbours;
    int[] entryTo = meter.ints(links.size);
    int[] batch = new int[3 * Math.min(BATCH / 3, 1 + links.entries())];
    int length = 0;
    listed = 0;
    for (int low = 0; low < links.size; low++) {
      int first = links.higher[low];
      int end = links.offsets[low + 1];
      for (int entry = first; entry < end; entry++) {
        entryTo[neighbours[entry]] = entry + 1;
      }
      for (int entry = first; entry < end - 1; entry++) {
        int middle = neighbours[entry];
        int last = links.offsets[middle + 1];
        for (int onward = links.higher[middle]; onward < last; onward++) {
          // Entries ascend with their owners, so an older mark is below this node's. Writing first
          // spares a branch.
          int closing = entryTo[neighbours[onward]];
          batch[length] = entry;
          batch[length + 1] = closing - 1;
          batch[length + 2] = onward;
          length += 3 & ((first - closing) >> 31);
          if (length == batch.length) {
            batches.accept(batch, length);
            listed += length;
            length = 0;
          }
        }
        meter.tick(2 + last - links.higher[middle]);
      }
      meter.tick(1);
    }
    batches.accept(batch, length);
    listed += length;
    meter.release((long) links.size * Integer.BYTES);
  }
}
