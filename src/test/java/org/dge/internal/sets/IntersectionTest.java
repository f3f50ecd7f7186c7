package org.dge.internal.sets;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.dge.support.SharedData;
import org.dge.support.Unguarded;

class IntersectionTest {
  @Property(tries = 3000, seed = "7")
  void theVectorMergeEqualsTheScalarOne(
      @ForAll @IntRange(max = 70) int left,
      @ForAll @IntRange(max = 70) int right,
      @ForAll Random random) {
    if (Merges.vector().isEmpty()) {
      SharedData.skipOutsideCi("this JVM or processor has no 256-bit vectors");
    }
    int range = 70 + random.nextInt(3) * random.nextInt(200);
    int[] blocks = new int[Merge.LANES + left + right + Math.min(left, right) + 1];
    System.arraycopy(ascending(random, left, range), 0, blocks, Merge.LANES, left);
    System.arraycopy(ascending(random, right, range), 0, blocks, Merge.LANES + left, right);
    long[] words = random.longs(blocks.length, 1, 8).toArray();
    assertThat(merge(Merges.vector().orElseThrow(), blocks, words, left, right))
        .isEqualTo(merge(Merges.scalar(), blocks, words, left, right));
  }

  @Property(tries = 1000, seed = "8")
  void everyWayToIntersectKeepsTheCommonMembers(
      @ForAll @IntRange(max = 600) int left,
      @ForAll @IntRange(max = 600) int right,
      @ForAll Random random) {
    int range = 600 + random.nextInt(20_000);
    int[] a = ascending(random, left, range);
    int[] b = ascending(random, right, range);
    int[] common = Arrays.stream(a).filter(member -> Arrays.binarySearch(b, member) >= 0).toArray();
    BlockSets sets = new BlockSets(Unguarded.meter());
    int first = sets.of(a, left);
    int second = sets.of(b, right);
    int out = sets.allocate(Math.min(sets.length(first), sets.length(second)) + 1);
    sets.intersect(first, second, out);
    assertThat(sets.overlapOutside(first, second, new long[Bits.wordsFor(range)]))
        .isEqualTo(common.length > 0);
    assertThat(sets.takeHighest(out, sets.size(out))).isEqualTo(common);
  }

  private static List<String> merge(
      Merge merge, int[] original, long[] originalWords, int left, int right) {
    int[] blocks = original.clone();
    long[] words = originalWords.clone();
    int middle = Merge.LANES + left;
    int end =
        merge.intersect(blocks, words, Merge.LANES, middle, middle, middle + right, middle + right);
    List<String> entries = new ArrayList<>();
    for (int entry = middle + right; entry < end; entry++) {
      entries.add(blocks[entry] + ":" + words[entry]);
    }
    return entries;
  }

  private static int[] ascending(Random random, int count, int range) {
    return random.ints(0, range).distinct().limit(count).sorted().toArray();
  }
}
