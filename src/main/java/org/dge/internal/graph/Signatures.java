package org.dge.internal.graph;

import java.util.Arrays;
import org.dge.internal.control.Meter;

/** Fills in the {@link Graph#signature} of every node of a build. */
final class Signatures {
  private Signatures() {}

  static void write(Page[] pages, LabelSets labelSets, Meter meter) {
    long[] signatureOfSet = new long[labelSets.count()];
    Arrays.setAll(signatureOfSet, labelSets::signature);
    int[] setOfNode = meter.ints(Arrays.stream(pages).mapToLong(page -> page.ids.length).sum());
    int longest = 0;
    for (int index = 0; index < pages.length; index++) {
      Page page = pages[index];
      System.arraycopy(page.labelSets, 0, setOfNode, index << Page.SHIFT, page.ids.length);
      longest = Math.max(longest, page.neighbours.length);
      meter.tick(page.ids.length);
    }
    int[] setOfEntry = meter.ints(longest);
    for (Page page : pages) {
      // A loop of its own lets the processor wait for many cache misses at once.
      for (int entry = 0; entry < page.neighbours.length; entry++) {
        setOfEntry[entry] = setOfNode[page.neighbours[entry]];
      }
      for (int node = 0; node < page.ids.length; node++) {
        long signature = 0;
        for (int entry = page.start(node), end = page.end(node); entry < end; entry++) {
          signature |= signatureOfSet[setOfEntry[entry]];
        }
        page.signatures[node] = signature;
      }
      meter.tick(page.neighbours.length);
    }
    meter.release(((long) setOfNode.length + longest) * Integer.BYTES);
  }
}
