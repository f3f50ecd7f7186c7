package org.dge.internal.symmetry;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dge.internal.control.Meter;

/**
 * A graph with coloured points and numbered links. Refined colours are hashes that every
 * automorphism keeps, so they only guide a search; {@link #isAutomorphism} is exact.
 */
final class ColouredGraph {
  private final Meter meter;
  private final Map<Object, Long> palette = new HashMap<>();
  private final LongArrayList colours = new LongArrayList();

  /** For each point, its links: the role in the high half and the other point in the low. */
  private final List<LongArrayList> links = new ArrayList<>();

  ColouredGraph(Meter meter) {
    this.meter = meter;
  }

  int addPoint(Object colour) {
    meter.reserve(128);
    colours.add(palette.computeIfAbsent(colour, unused -> palette.size() + 1L).longValue());
    links.add(new LongArrayList(2));
    return colours.size() - 1;
  }

  void link(int from, int to, int role) {
    links.get(from).add((2L * role) << 32 | to);
    links.get(to).add((2L * role + 1) << 32 | from);
  }

  long[] refinedColours() {
    return refine(colours.toLongArray());
  }

  /** The colours after one point has been told apart from all others. */
  long[] singleOut(long[] before, int point) {
    long[] after = before.clone();
    after[point] = HashCommon.murmurHash3(~after[point]);
    return refine(after);
  }

  boolean isAutomorphism(int[] image) {
    for (int point = 0; point < image.length; point++) {
      long[] mapped = links.get(point).toLongArray();
      for (int i = 0; i < mapped.length; i++) {
        mapped[i] = (mapped[i] & ~0xFFFFFFFFL) | image[(int) mapped[i]];
      }
      long[] actual = links.get(image[point]).toLongArray();
      Arrays.sort(mapped);
      Arrays.sort(actual);
      meter.tick(8 + 4 * mapped.length);
      if (colours.getLong(point) != colours.getLong(image[point])
          || !Arrays.equals(mapped, actual)) {
        return false;
      }
    }
    return true;
  }

  private long[] refine(long[] current) {
    int classes = new LongOpenHashSet(current).size();
    while (true) {
      long[] next = new long[current.length];
      for (int point = 0; point < next.length; point++) {
        LongArrayList around = links.get(point);
        long sum = 0;
        for (int i = 0; i < around.size(); i++) {
          long link = around.getLong(i);
          sum += HashCommon.murmurHash3(HashCommon.mix(current[(int) link]) + (link >>> 32));
        }
        next[point] = HashCommon.murmurHash3(HashCommon.murmurHash3(current[point]) * 31 + sum);
        meter.tick(4 + around.size());
      }
      int refined = new LongOpenHashSet(next).size();
      if (refined <= classes) {
        return next;
      }
      classes = refined;
      current = next;
    }
  }
}
