package org.dge.internal.graph;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.Object2IntOpenCustomHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Numbers each combination of labels that occurs, so a label expression runs once per combination.
 */
public final class LabelSets {
  /** The set of a deleted node, which no expression accepts. */
  public static final int GONE = 0;

  private final List<int[]> labels = new ArrayList<>(List.of(new int[0]));
  private final Object2IntOpenCustomHashMap<int[]> numbers =
      new Object2IntOpenCustomHashMap<>(IntArrays.HASH_STRATEGY);
  private final Int2ObjectOpenHashMap<IntArrayList> setsByLabel = new Int2ObjectOpenHashMap<>();

  /** The sets of just one of the first labels, which most nodes have and which need no hashing. */
  private final int[] single = new int[256];

  /** The label's bit in a signature, which summarises the labels around a node. */
  public static long signatureBit(int label) {
    return 1L << label;
  }

  public int count() {
    return labels.size();
  }

  /** The set's labels, ascending. */
  public int[] labels(int set) {
    return labels.get(set);
  }

  /** The sets that pass {@code test}. If all of them have some label, name it; else pass -1. */
  public int[] select(int requiredLabel, Predicate<int[]> test) {
    IntArrayList selected = new IntArrayList();
    IntArrayList having = setsByLabel.get(requiredLabel);
    int considered = requiredLabel < 0 ? count() - 1 : having == null ? 0 : having.size();
    for (int i = 0; i < considered; i++) {
      int set = having == null ? i + 1 : having.getInt(i);
      if (test.test(labels.get(set))) {
        selected.add(set);
      }
    }
    return selected.toIntArray();
  }

  long signature(int set) {
    long signature = 0;
    for (int label : labels.get(set)) {
      signature |= signatureBit(label);
    }
    return signature;
  }

  /** Sorts and keeps {@code nodeLabels}, which is null for a deleted node. */
  int intern(int @Nullable [] nodeLabels) {
    if (nodeLabels == null) {
      return GONE;
    }
    Arrays.sort(nodeLabels);
    boolean isSingle = nodeLabels.length == 1 && nodeLabels[0] < single.length;
    int set = isSingle ? single[nodeLabels[0]] : numbers.getInt(nodeLabels);
    if (set == GONE) {
      set = labels.size();
      labels.add(nodeLabels);
      numbers.put(nodeLabels, set);
      if (isSingle) {
        single[nodeLabels[0]] = set;
      }
      for (int label : nodeLabels) {
        setsByLabel.computeIfAbsent(label, unused -> new IntArrayList()).add(set);
      }
    }
    return set;
  }

  LabelSets copy() {
    LabelSets copy = new LabelSets();
    labels.subList(1, labels.size()).forEach(copy::intern);
    return copy;
  }
}
