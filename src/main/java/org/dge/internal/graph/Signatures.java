package org.dge.internal.graph;

import java.util.Arrays;
import org.dge.internal.control.Crew;
import org.dge.internal.control.Meter;

/** Fills in the {@link Graph#signature} of every node of a build. */
final class Signatures {
  private static final int BATCH = 1 << 12;

  private Signatures() {}

  static void write(Page[] pages, LabelSets labelSets, Meter meter) {
    long[] signatureOfSet = new long[labelSets.count()];
    Arrays.setAll(signatureOfSet, labelSets::signature);
    int[] setOfNode = meter.ints(Arrays.stream(pages).mapToLong(page -> page.ids.length).sum());

    for (int index = 0; index < pages.length; index++) {
      Page page = pages[index];
      System.arraycopy(page.labelSets, 0, setOfNode, index << Page.SHIFT, page.ids.length);

      meter.tick(page.ids.length);
    }
    long entries = Arrays.stream(pages).mapToLong(Page::entryCount).sum();
    Crew.share(
        pages.length,
        meter.threadsFor(4 * entries),
        meter,
        (indexes, own) -> {
          int[] setOfEntry = new int[Math.min(BATCH, 8 + 8 * setOfNode.length)];
          for (int index = indexes.getAsInt(); index >= 0; index = indexes.getAsInt()) {
            write(pages[index], setOfNode, signatureOfSet, setOfEntry, own);
          }
        });
    meter.release((long) setOfNode.length * Integer.BYTES);
  }

  private static void write(
      Page page, int[] setOfNode, long[] signatureOfSet, int[] setOfEntry, Meter meter) {
    int node = 0;
    for (int from = 0, to; from < page.neighbours.length; from = to) {
      to = from + Math.min(setOfEntry.length, page.neighbours.length - from);
      // A loop of its own lets the processor wait for many cache misses at once.
      for (int entry = from; entry < to; entry++) {
        setOfEntry[entry - from] = setOfNode[page.neighbours[entry]];
      }
      for (int entry = from; entry < to; entry++) {
        while (entry == page.end(node)) {
          node++;
        }
        page.signatures[node] |= signatureOfSet[setOfEntry[entry - from]];
      }
      meter.tick(to - from);
    }
  }
}
