package org.dge.internal.engine.sets.count;

import static org.dge.internal.engine.sets.search.state.PartialMatch.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.dge.internal.engine.sets.query.Arc;
import org.dge.internal.engine.sets.search.state.Constraints;
import org.dge.internal.engine.sets.search.state.PartialMatch;
import org.dge.internal.problem.Counts;
import org.dge.internal.sets.BlockSets;
import org.jspecify.annotations.Nullable;

/**
 * Counts leaves together with one edge that is still open. To the leaves, a match of the edge is
 * only two slots fewer in two regions of their Venn diagram. So the matches are sorted into classes
 * by those regions, and the formula runs once for each class.
 */
final class LastEdge {
  /** With fewer slots at an end, trying them is as quick. */
  private static final int FEWEST_SLOTS = 3;

  /** With more, trying them reaches a limit sooner. */
  private static final int MOST_SLOTS_UNDER_A_LIMIT = 256;

  private static final long NEAR_LIMIT = 1 << 24;

  private final PartialMatch match;
  private final Constraints constraints;
  private final BlockSets sets;
  private final Representatives formula;
  private final int fewestSlots;

  // The domains of the leaves' groups, their union and the far end's, as plain bit sets. Empty
  // between calls.
  private final long[][] inGroup = new long[Representatives.MAX_GROUPS][];
  private final long[] inAny;
  private final long[] atFarEnd;

  /** The matches of the edge, by the regions of their two slots. */
  private long[] matches = {};

  /** The places in {@link #matches} that are not zero. */
  private final IntArrayList classes = new IntArrayList();

  LastEdge(PartialMatch match, Constraints constraints, boolean forced) {
    this.match = match;
    this.constraints = constraints;
    this.sets = match.sets();
    this.formula = new Representatives(match);
    this.fewestSlots = forced ? 0 : FEWEST_SLOTS;
    Arrays.setAll(inGroup, group -> match.meter().longs(match.used().length));
    this.inAny = match.meter().longs(match.used().length);
    this.atFarEnd = match.meter().longs(match.used().length);
  }

  /** {@link Leaves#UNKNOWN} unless the vertices are such, and have no constraints. */
  long count(int[] vertices, int from, int to, long limit) {
    Arc arc = onlyOpenArc(vertices, from, to);
    int slots = arc == null ? 0 : sets.size(match.domain(arc.from));
    if (arc == null
        || slots < fewestSlots
        || (slots > MOST_SLOTS_UNDER_A_LIMIT && Counts.reaches(NEAR_LIMIT, limit))) {
      return Leaves.UNKNOWN;
    }
    formula.clear();
    for (int i = from; i < to; i++) {
      if (match.openNeighbours(vertices[i]) == 0
          && formula.add(match.domain(vertices[i])) == NONE) {
        return Leaves.UNKNOWN;
      }
    }
    spreadDomains(arc, -1L);
    classify(arc);
    spreadDomains(arc, 0);
    formula.measure();
    long total = 0;
    int groups = formula.groups();
    for (int i = 0; i < classes.size(); i++) {
      int regions = classes.getInt(i);
      long ways = formula.countWithout(regions >>> groups, regions & ((1 << groups) - 1));
      total = Counts.plus(total, Counts.times(matches[regions], ways));
      matches[regions] = 0;
    }
    return total;
  }

  /** It leaves the end with fewer slots. */
  private @Nullable Arc onlyOpenArc(int[] vertices, int from, int to) {
    int ends = 0;
    int near = NONE;
    for (int i = from; i < to; i++) {
      int vertex = vertices[i];
      ends += match.openNeighbours(vertex);
      if (ends > 2 || constraints.apply(vertex)) {
        return null;
      }
      if (match.openNeighbours(vertex) > 0
          && (near == NONE || sets.size(match.domain(vertex)) < sets.size(match.domain(near)))) {
        near = vertex;
      }
    }
    if (near != NONE) {
      for (Arc arc : match.query().arcs(near)) {
        if (!match.isMatched(arc.to)) {
          return arc;
        }
      }
    }
    return null;
  }

  /** Writes the domains into the bit sets, or with a mask of zero, clears them again. */
  private void spreadDomains(Arc arc, long mask) {
    for (int group = 0; group < formula.groups(); group++) {
      int set = formula.set(group);
      for (int entry = BlockSets.first(set), end = sets.end(set); entry < end; entry++) {
        int block = sets.block(entry);
        inGroup[group][block] = sets.word(entry) & mask;
        inAny[block] = (inAny[block] | sets.word(entry)) & mask;
      }
      match.tick(sets.length(set));
    }
    int far = match.domain(arc.to);
    for (int entry = BlockSets.first(far), end = match.isNarrowed(arc.to) ? sets.end(far) : 0;
        entry < end;
        entry++) {
      atFarEnd[sets.block(entry)] = sets.word(entry) & mask;
    }
  }

  private void classify(Arc arc) {
    classes.clear();
    int groups = formula.groups();
    if (matches.length < 1 << (2 * groups)) {
      matches = match.meter().longs(1 << (2 * groups));
    }
    int near = match.domain(arc.from);
    for (int entry = BlockSets.first(near), end = sets.end(near); entry < end; entry++) {
      int block = sets.block(entry);
      for (long bits = sets.word(entry) & ~match.usedIn(block); bits != 0; bits &= bits - 1) {
        classifyPartners(
            arc, sets.member(entry, bits), regionOf(block, Long.lowestOneBit(bits)) << groups);
      }
    }
  }

  private void classifyPartners(Arc arc, int slot, int nearRegion) {
    int partners = match.conditionalSets().along(arc, slot);
    long allowed = match.isNarrowed(arc.to) ? 0 : -1L;
    long alone = 0;
    for (int entry = BlockSets.first(partners), end = sets.end(partners); entry < end; entry++) {
      int block = sets.block(entry);
      long free = sets.word(entry) & (atFarEnd[block] | allowed) & ~match.usedIn(block);
      alone += Long.bitCount(free & ~inAny[block]);
      for (long contested = free & inAny[block]; contested != 0; ) {
        // All slots of the block that lie in the same groups as the lowest are taken at once.
        int lowest = Long.numberOfTrailingZeros(contested);
        long alike = contested;
        int region = 0;
        for (int group = 0; group < formula.groups(); group++) {
          long word = inGroup[group][block];
          long inside = word >>> lowest & 1;
          region |= (int) inside << group;
          alike &= word ^ (inside - 1);
        }
        add(nearRegion | region, Long.bitCount(alike));
        contested &= ~alike;
      }
    }
    if (alone > 0) {
      add(nearRegion, alone);
    }
    match.tick(8 + sets.size(partners));
  }

  private void add(int regions, long count) {
    if (matches[regions] == 0) {
      classes.add(regions);
    }
    matches[regions] += count;
  }

  private int regionOf(int block, long member) {
    int region = 0;
    for (int group = 0; group < formula.groups(); group++) {
      region |= (inGroup[group][block] & member) == 0 ? 0 : 1 << group;
    }
    return region;
  }
}
